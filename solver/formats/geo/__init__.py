"""Files of places on the globe: GPX, GeoJSON and KML."""
