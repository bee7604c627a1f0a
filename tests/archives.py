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
