"""The register map as a C header and as a table for the manual."""

from centerburst.models.exact.chain import STAGE_NUMBERS
from centerburst.models.registers import REGISTERS, Field
from centerburst.scripts.export.render import render


def c_header() -> str:
    return render("fts_chain_axi.h", registers=REGISTERS.values(), stages=STAGE_NUMBERS)


def markdown_table() -> str:
    rows = [("offset", "register", "access", "bits", "meaning"), ("---",) * 5]
    for register in REGISTERS.values():
        rows += [(f"0x{register.offset:02X}", f"`{register.name}`", register.access.value, "", register.meaning)]
        rows += [("", "", "", _bits(field), f"`{field.name}`: {field.meaning}") for field in register.fields]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def _bits(field: Field) -> str:
    return f"{field.low + field.bits - 1}:{field.low}" if field.bits > 1 else str(field.low)
