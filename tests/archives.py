import io
import zipfile


def repacked(content, member, change):
    """The zip archive, without dates and with one member changed, or all if `member` is None."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        for each in old.infolist():
            data = change(old.read(each)) if member in (None, each.filename) else old.read(each)
            new.writestr(zipfile.ZipInfo(each.filename), data, each.compress_type)
    return packed.getvalue()


def ods(rows):
    """An OpenDocument workbook of one sheet, from the XML of its rows."""
    spaces = " ".join(
        f'xmlns:{part}="urn:oasis:names:tc:opendocument:xmlns:{part}:1.0"'
        for part in ("office", "table", "text")
    )
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        table = f'<table:table table:name="S">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:body {spaces}>{table}</office:body>")
    return packed.getvalue()
