"""The few steps that take a job's files to the finished object."""

from collections.abc import Iterator

from ..diagnostics import Diagnostic, Dimensions, Length, diagnostic, use
from ..options.job import Job
from .advice import colour_advice, machine_advice
from .products import Products

_BLEED, _MAGNET_PLAY = 3.0, 0.2


def _step(code: str, text: str) -> Diagnostic:
    return diagnostic(code, None, text)


def _photo(job: Job) -> Iterator[Diagnostic]:
    split = " Trim and tape its pages together, by the plan on the last one." if job.pages else ""
    yield _step(
        "print-photo", f"Print the file that ends in -print.pdf at 100%, not to fit.{split}"
    )
    face_down = " Lay it face down in the machine." if job.from_back else ""
    yield _step("glue-photo", f"Glue the print flat to the board, and let it dry.{face_down}")
    if job.crop_marks:
        text = (
            "Line the cuts up with the print by its two targets, which are green in the cut file."
        )
        yield _step("line-up-by-targets", f"{text} Then switch them off.")
        return
    yield diagnostic(
        "line-up-by-corner",
        "crop_marks",
        "Line the cuts up with the print's edge, and check it by running the head round the "
        "outline with the beam off. Bleed hides a small slip, and two targets make it exact.",
        use(bleed=Length(job.bleed or _BLEED), crop_marks=True),
    )


def _poster(job: Job) -> Iterator[Diagnostic]:
    if job.cut_contour:
        text = "Send the PDF to a print-and-cut machine, which cuts the colour named CutContour."
        yield _step("print-and-cut", text)
        return
    yield _step("print", "Print at 100%, not to fit.")
    if job.pages:
        yield _step("assemble", "Trim and tape the pages together, by the plan on the last one.")
    elif job.crop_marks:
        yield _step("trim", "Trim it to its size, at the crop marks.")
    elif job.bleed:
        yield _step("trim", "Trim it to its size.")


def _solids(job: Job, products: Products) -> Iterator[Diagnostic]:
    yield _step("slice", "Open it in your slicer as it lies, in millimetres. It needs no supports.")
    if job.color and not job.stock:
        yield _step("filaments", "Load a filament for each colour, and keep the objects apart.")
    elif job.color:
        yield _step("plates", "Print each file in the colour that its name gives.")
    if job.lattice and job.pieces:
        yield _step("use-cutter", "Turn the cutter over to use it, and press on its lip.")
    elif not job.lattice and products.arrangement.in_place:
        text = "Switch on elephant foot compensation, or the first layer fuses the pieces."
        yield _step("elephant-foot", text)
    if job.magnet:
        yield diagnostic(
            "magnets",
            "magnet",
            "The pockets are {size}, and print a little small, so they suit magnets that are about "
            "{play} narrower. Glue those in, all with the same pole outwards.",
            size=Dimensions(*job.magnet),
            play=Length(_MAGNET_PLAY),
        )


def _cutting(job: Job, products: Products) -> Iterator[Diagnostic]:
    if job.stock and job.color:
        yield _step("materials", "Cut each file from the material that its name gives.")
    if job.from_back and not job.has_print:
        yield _step("face-down", "Lay the material with its good side down.")
    # The steps of a photo puzzle have told of its targets already.
    yield from (each for each in machine_advice(job, products) if each.code != "targets")
    if not job.machine:
        yield from colour_advice(job, products)
    if job.kerf:
        text = "The lines allow for a kerf of {kerf}, so cut on them, with no offset of your own."
        yield diagnostic("cut-on-lines", "kerf", text, kerf=Length(job.kerf))
    if job.tabs:
        yield _step("break-tabs", "Lift the sheet out in one, and press the pieces free.")
    if job.lattice:
        yield _step("clear-holes", "Push out whatever has not dropped from the holes.")
    elif job.border == "tray" and not job.score:
        yield _step("glue-rim", "Glue the rim to a backing board, to make the tray.")


def making_steps(job: Job, products: Products) -> Iterator[Diagnostic]:
    """The steps in their order, with the advice for the job's machine among them."""
    if not job.has_drawing:
        return
    is_plain_pdf = job.formats == ("pdf",) and not (job.machine or job.picture or job.separate)
    if job.solid:
        yield from _solids(job, products)
    elif job.filled or job.cut_contour or job.keypoints or job.formats == ("png",) or is_plain_pdf:
        yield from _poster(job)
    else:
        if job.has_print:
            yield from _photo(job)
        yield from _cutting(job, products)
    if job.stock:
        yield _step("lay", "Put the pieces together by the file that ends in -plan.pdf.")
