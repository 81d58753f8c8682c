import base64
import io
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 30">\n%s</svg>'


def picture(mode, kind, size=(90, 30), **options):
    stream = io.BytesIO()
    Image.linear_gradient("L").resize(size).convert(mode).save(stream, kind, **options)
    return stream.getvalue()


@pytest.fixture
def run_with(reliab, write_spec):
    def run(logo):
        Path("logo.img").write_bytes(logo if isinstance(logo, bytes) else logo.encode())
        methods = "[{method: repair_service, mtbf: 100, mean_repair_time: 5}]"
        return reliab("run", write_spec(f"methods: {methods}\nreport: {{logo: logo.img}}").name)

    return run


def inside_svg(jpeg):
    url = f"data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}"
    return SVG % f'<image width="90" height="30" href="{url}"/>'


def turned():
    exif = Image.Exif()
    exif[0x0112] = 6  # orientation: a quarter turn
    return picture("RGB", "JPEG", exif=exif)


@pytest.mark.parametrize(
    ("logo", "size"),
    [
        (picture("RGBA", "PNG"), (90, 30)),
        (picture("CMYK", "JPEG", (2400, 600)), (1200, 300)),
        (turned(), (30, 90)),
        (inside_svg(picture("CMYK", "JPEG")), (90, 30)),
    ],
    ids=["png", "large-cmyk-jpeg", "turned-jpeg", "jpeg-in-svg"],
)
def test_a_raster_logo_is_embedded_as_pdf_a_allows(run_with, logo, size):
    assert run_with(logo).status == 0
    (image,) = PdfReader("reports/spec.pdf").pages[0].images
    entries = image.indirect_reference.get_object()
    assert image.image.size == size
    assert (entries["/ColorSpace"], entries["/Interpolate"].value) == ("/DeviceRGB", False)


def test_an_svg_logos_text_uses_no_system_font(run_with):
    done = run_with(SVG % '<text y="20" style="font-family: Times, serif">Завод</text>')
    assert done.status == 0, done.err
    page = PdfReader("reports/spec.pdf").pages[0]
    assert "Завод" in page.extract_text()
    assert all("Reliab" in font["/BaseFont"] for font in page["/Resources"]["/Font"].values())


@pytest.mark.parametrize(
    ("logo", "error"),
    [
        (b"", "spec.yaml:2:16: report.logo: logo.img is not a PNG, JPEG or SVG"),
        (picture("RGB", "GIF"), "is not a PNG, JPEG or SVG"),
        (picture("RGB", "PNG")[:-40], "logo.img: report.logo: the picture is damaged"),
        (b"\xff\xd8\xff junk", "logo.img: report.logo: the picture is damaged"),
        (SVG % "<g>", "logo.img:2: report.logo: not valid SVG"),
        (SVG % '<image href="other.png"/>', "logo.img:2: report.logo: a logo may load"),
        (SVG % "<script>1</script>", "logo.img:2: report.logo: a logo may load or run"),
        (SVG % "<text>试</text>", "turn the text into paths"),
        (SVG % '<g transform="rotate()"/>', "logo.img: report.logo: The PDF could not be typeset"),
    ],
    ids=range(9),
)
def test_a_broken_logo_is_refused_by_name(run_with, logo, error):
    done = run_with(logo)
    assert done.status == 2
    assert error in done.err
    assert not Path("reports").exists()
