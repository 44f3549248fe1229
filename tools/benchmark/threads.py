"""Measures two threads against one on long matches and checks, whose answers must be the same."""
from pathlib import Path

from checks import write_large_designs
from measure import expect, figure, markdown, run


def table(build: Path, data: Path, scratch: Path, seed: int) -> str:
    def epfl(folder: str, name: str) -> list[object]:
        return ["match", data / f"circuits/{name}.aig", data / f"wide/{folder}/{name}.aig",
                "--engine", "circuits"]

    case = data / "iccad2023/case09"
    jobs: dict[str, list[object]] = {
        "`hyp` against its resynthesis": epfl("resyn", "hyp"),
        "`voter` against its best mapping": epfl("best", "voter"),
        "`mem_ctrl` against its best mapping": epfl("best", "mem_ctrl"),
        "ICCAD 2023's case 9": ["match", f"{case}_2.v.gz", f"{case}_1.v.gz", "--tie", "--partial"],
        "`check` of 100,000 registers": ["check", *write_large_designs(scratch, 100_000, seed)]}
    rows = []
    for name, words in jobs.items():
        one, two = (run([build / "boolmatch", *words, "--threads", threads], allowed=(0, 1, 3))
                    for threads in (1, 2))
        expect(two.output, one.output, f"the answer of two threads on {name}")
        rows.append([name, figure(one.seconds), figure(two.seconds),
                     f"{one.seconds / two.seconds:.2f}×"])
    return markdown(["Work", "One thread, s", "Two, s", "Speed-up"], rows)
