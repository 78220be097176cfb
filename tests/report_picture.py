"""Makes the README's picture of a report: `make report-picture`. It needs Chromium and poppler."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

# Made up for this picture: cooling fans that wear out.
FANS = """Hours,Status,Qty
3100,failed,1
4450,failed,1
5200,failed,1
6050,failed,1
6400,failed,1
7300,failed,1
7750,failed,1
8600,failed,1
9000,running,4
"""
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --no-pdf-header-footer"
)
DOTS_AN_INCH, GAP, COLOURS = 84, 12, 64


def print_to_pdf(page, pdf):
    browser = next(filter(None, map(shutil.which, BROWSERS)), None)
    if browser is None or shutil.which("pdftoppm") is None:
        sys.exit("This needs Chromium or Chrome, and pdftoppm from poppler, on the PATH.")
    options = [*QUIET.split(), f"--user-data-dir={pdf.parent / 'profile'}", f"--print-to-pdf={pdf}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--no-sandbox")
    subprocess.run([browser, *options, page.as_uri()], check=True, capture_output=True)


def side_by_side(pages):
    framed = [ImageOps.expand(Image.open(page), 1, "#b9c0c8") for page in pages]
    width, height = framed[0].size
    picture = Image.new("RGB", (len(framed) * (width + GAP) - GAP, height), "white")
    for number, page in enumerate(framed):
        picture.paste(page, (number * (width + GAP), 0))
    return picture.quantize(COLOURS, Image.Quantize.FASTOCTREE)


def main(path):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "fans.csv").write_text(FANS)
        solve = ["solve", "life", "fans.csv", "--at", "5000", "--report", "fans.html"]
        subprocess.run(
            [sys.executable, "-m", "rpn_reliability", *solve],
            cwd=folder,
            check=True,
            capture_output=True,
        )
        print_to_pdf(folder / "fans.html", folder / "fans.pdf")
        first_two = ["pdftoppm", "-png", "-l", "2", "-r", str(DOTS_AN_INCH), "fans.pdf", "page"]
        subprocess.run(first_two, cwd=folder, check=True)
        side_by_side(sorted(folder.glob("page-*.png"))).save(path, optimize=True)


if __name__ == "__main__":
    main(sys.argv[1])
