"""What the executable must hold on every system."""

OSMIUM_MODULES = {"_osmium", "_osm", "area", "filter", "geom", "index", "io"}
INSIDE_OSMIUM = ("libosmium", "protozero", "pybind11", "bzip2", "LZ4", "Expat", "zlib")


def check_pillow(folder):
    """Only what writes a GIF is there."""
    inside = folder / "_internal"
    assert {path.name.split(".")[0] for path in inside.glob("PIL/_*")} == {"_imaging"}
    assert not [path for name in ("avif", "webp", "lcms") for path in inside.rglob(f"lib{name}*")]


def check_osmium(folder):
    """It is whole, with its licences, and without the parts that use the network."""
    inside = folder / "_internal"
    compiled = [path for path in (inside / "osmium").rglob("*") if path.suffix in (".so", ".pyd")]
    assert {path.name.split(".")[0] for path in compiled} == OSMIUM_MODULES
    assert list(inside.glob("osmium.libs/*lz4*")) and list(inside.glob("osmium.libs/*bz2*"))
    pages = {path.stem.split()[0]: path for path in inside.glob("solver/resources/licences/*")}
    assert set(INSIDE_OSMIUM) <= set(pages["osmium"].read_text("utf-8").splitlines())
    assert not {"requests", "urllib3", "idna"} & set(pages)


def check_secure_connections(folder):
    """OpenSSL and Mozilla's certificates are there, with their licences."""
    inside = folder / "_internal"
    for pattern in ("_ssl.*", "libssl*", "libcrypto*", "cacert.pem"):
        assert list(inside.rglob(pattern)), pattern
    pages = " ".join(path.stem for path in inside.glob("solver/resources/licences/*"))
    assert "certifi" in pages and "ssl" in pages


def check_pyvrp(folder):
    """Its two compiled parts are there with their licences, and its plotting is not."""
    inside = folder / "_internal"
    compiled = [path for path in (inside / "pyvrp").rglob("*") if path.suffix in (".so", ".pyd")]
    assert {path.name.split(".")[0] for path in compiled} == {"_pyvrp", "_search"}
    pages = {path.stem.split()[0]: path for path in inside.glob("solver/resources/licences/*")}
    assert {"spdlog", "fmt", "pybind11"} <= set(pages["pyvrp"].read_text("utf-8").splitlines())
    assert not {"matplotlib", "tqdm", "fonttools"} & set(pages)
