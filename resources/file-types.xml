<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-qtsp-project">
    <comment>QTSP project</comment>
    <icon name="qtsp"/>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.qtsp"/>
  </mime-type>
  <mime-type type="text/x-tsplib">
    <comment>TSPLIB problem</comment>
    <glob pattern="*.tsp"/>
    <glob pattern="*.atsp"/>
    <glob pattern="*.vrp"/>
  </mime-type>
  <!-- Many programs use the suffix .map, so these are known by their first line. -->
  <mime-type type="text/x-octile-map">
    <comment>Grid map</comment>
    <magic><match type="string" offset="0" value="type octile"/></magic>
  </mime-type>
  <mime-type type="text/x-grid-scenario">
    <comment>Grid map scenario</comment>
    <glob pattern="*.scen"/>
  </mime-type>
  <mime-type type="application/x-osm+pbf">
    <comment>OpenStreetMap data</comment>
    <glob pattern="*.pbf"/>
  </mime-type>
  <mime-type type="application/x-osm+xml">
    <comment>OpenStreetMap data in XML</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.osm"/>
  </mime-type>
</mime-info>
