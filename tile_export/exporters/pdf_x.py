"""The output intent and the metadata that PDF/X-4 requires of a file for a press."""

import io
import zlib
from html import escape
from uuid import UUID

import pydyf
from PIL import ImageCms

_VERSION, _TITLE = "PDF/X-4", "Aperiodic tiling"
# Dates are required, and the true ones would change the bytes on every run.
_DATE, _XMP_DATE = "D:20000101000000Z", "2000-01-01T00:00:00Z"
_NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "pdf": "http://ns.adobe.com/pdf/1.3/",
    "pdfxid": "http://www.npes.org/pdfx/ns/id/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "xmpMM": "http://ns.adobe.com/xap/1.0/mm/",
}


def _xmp(command: str, identity: bytes) -> bytes:
    def in_any_language(text: str) -> str:
        return f'<rdf:Alt><rdf:li xml:lang="x-default">{escape(text)}</rdf:li></rdf:Alt>'

    facts = {
        "dc:title": in_any_language(_TITLE),
        "dc:description": in_any_language(command),
        "pdf:Trapped": "False",
        "pdfxid:GTS_PDFXVersion": _VERSION,
        "xmp:CreatorTool": "tile-export",
        **dict.fromkeys(("xmp:CreateDate", "xmp:ModifyDate", "xmp:MetadataDate"), _XMP_DATE),
        **dict.fromkeys(("xmpMM:DocumentID", "xmpMM:InstanceID"), f"uuid:{UUID(bytes=identity)}"),
        "xmpMM:VersionID": "1",
        "xmpMM:RenditionClass": "default",
    }
    names = "".join(f' xmlns:{prefix}="{name}"' for prefix, name in _NAMESPACES.items())
    body = "".join(f"<{key}>{value}</{key}>\n" for key, value in facts.items())
    return (
        '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>\n'
        '<x:xmpmeta xmlns:x="adobe:ns:meta/">'
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n'
        f'<rdf:Description rdf:about=""{names}>\n{body}</rdf:Description>\n'
        '</rdf:RDF></x:xmpmeta>\n<?xpacket end="w"?>'
    ).encode()


def declare(pdf: pydyf.PDF, profile: bytes, command: str, identity: bytes) -> None:
    """Mark a document as PDF/X-4. `identity` is a 16-byte hash of its contents."""
    stored = pydyf.Stream([zlib.compress(profile)], {"N": 4, "Filter": "/FlateDecode"})
    metadata = pydyf.Stream([_xmp(command, identity)], {"Type": "/Metadata", "Subtype": "/XML"})
    pdf.add_object(stored)
    pdf.add_object(metadata)
    name = ImageCms.ImageCmsProfile(io.BytesIO(profile)).profile.profile_description or "Custom"
    intent = {
        "Type": "/OutputIntent",
        "S": "/GTS_PDFX",
        "OutputConditionIdentifier": pydyf.String("Custom"),
        "Info": pydyf.String(name),
        "DestOutputProfile": stored.reference,
    }
    pdf.catalog["OutputIntents"] = pydyf.Array([pydyf.Dictionary(intent)])
    pdf.catalog["Metadata"] = metadata.reference
    pdf.catalog["OCProperties"]["D"]["Name"] = pydyf.String("Layers")
    texts = {"Title": _TITLE, "GTS_PDFXVersion": _VERSION, "CreationDate": _DATE, "ModDate": _DATE}
    pdf.info.update({key: pydyf.String(text) for key, text in texts.items()}, Trapped="/False")
