"""Compiles the C libraries.

They hold no Python, so one wheel serves every version of it. No flag names the build machine's CPU: a library with
vector code is compiled once for each instruction set, and certify/native/loader.py picks a build at run time.
"""

import os
import platform
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext

# certify/native/cpu.c tests for the same features.
AVX2_FLAGS = ["-mavx2", "-mbmi", "-mbmi2", "-mpopcnt"]
FLAGS_OF_INSTRUCTION_SET = {
    "portable": [],
    "neon": [],
    "avx2": AVX2_FLAGS,
    "avx512": [*AVX2_FLAGS, "-mavx512f", "-mavx512dq", "-mavx512bw", "-mavx512vl"],
}
INSTRUCTION_SETS_OF_MACHINE = {"__x86_64__": {"avx2", "avx512"}, "__aarch64__": {"neon"}}

# For each library its sources, and the instruction sets beside `portable` that make it faster. The slowest to compile
# come first, so that no core is left idle at the end.
LIBRARIES = {
    "search": ("distance/search/native/*.c", {"neon", "avx2", "avx512"}),
    "sieve": ("discover/sieve.c", {"avx2"}),
    "cosets": ("construction/lighten_cosets.c", {"avx2"}),
    "propagation": ("decode/propagation.c", {"avx2", "avx512"}),
    "collisions": ("distance/information_sets/native/collisions.c", {"neon", "avx2", "avx512"}),
    "descents": ("light_words/descents.c", {"avx2"}),
    "stern": ("light_words/stern.c", {"avx2"}),
    "dual_bases": ("light_words/dual_bases.c", {"avx2"}),
    "screen": ("discover/screen.c", set()),
    "refinement": ("distance/symmetry/refinement.c", set()),
    "parities": ("decode/parities.c", set()),
    "cpu": ("native/cpu.c", set()),
}
# Fused multiplication would make the decoder's results depend on the instruction set.
COMMON_FLAGS = ["-std=gnu11", "-ffp-contract=off", "-fPIC"]

NO_WINDOWS = "certify does not run on Windows itself: install it inside WSL, which `wsl --install` sets up."
NO_COMPILER = (
    "certify cannot run the C compiler `{}`. Install GCC or Clang (`apt install gcc` on Debian or Ubuntu, "
    "`xcode-select --install` on macOS), or name one in the variable CC, or install certify from a wheel."
)


def compiler() -> list[str]:
    """The command, with the flags that the environment adds to every call."""
    default = next(filter(shutil.which, ("cc", "gcc", "clang")), "cc")
    architecture = os.environ.get("ARCHFLAGS") or f"-arch {platform.machine()}" if sys.platform == "darwin" else ""
    return shlex.split(" ".join([os.environ.get("CC") or default, architecture, os.environ.get("CFLAGS", "")]))


def target_instruction_sets() -> set[str]:
    """Those of the machine that the compiler builds for, which may not be this one."""
    try:
        macros = subprocess.check_output([*compiler(), "-dM", "-E", "-x", "c", os.devnull], text=True).split()
    except (OSError, subprocess.CalledProcessError):
        sys.exit(NO_COMPILER.format(shlex.join(compiler())))
    return next((sets for macro, sets in INSTRUCTION_SETS_OF_MACHINE.items() if macro in macros), set())


def libraries() -> list[Extension]:
    available = target_instruction_sets()
    found = [
        Extension(
            f"certify.native._{name}_{instructions}",
            sources=sorted(path.as_posix() for path in Path("certify").glob(pattern)),
            extra_compile_args=[
                *("-Icertify", "-fvisibility=hidden", f"-DFOR_{instructions.upper()}"),
                *FLAGS_OF_INSTRUCTION_SET[instructions],
                # A fallback for old processors is not worth the longer compilation.
                "-O2" if instructions == "portable" and wanted & available else "-O3",
            ],
        )
        for name, (pattern, wanted) in LIBRARIES.items()
        for instructions in [*sorted(wanted & available), "portable"]
    ]
    # The verifier shares no code with the prover, so it is not shown the headers.
    return [Extension("certify.verifier._replay", ["certify/verifier/replay.c"], extra_compile_args=["-O3"]), *found]


class BuildLibraries(build_ext):
    """Compiles everything afresh, on all cores, so no list of headers can go out of date."""

    def get_ext_filename(self, name: str) -> str:
        return name.replace(".", os.sep) + ".so"

    def build_extensions(self) -> None:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(self.build_extension, self.extensions))

    def build_extension(self, library: Extension) -> None:
        output = Path(self.get_ext_fullpath(library.name))
        output.parent.mkdir(parents=True, exist_ok=True)
        flags = [*COMMON_FLAGS, *library.extra_compile_args, *shlex.split(os.environ.get("LDFLAGS", ""))]
        self.spawn([*compiler(), *flags, "-shared", *library.sources, "-o", str(output), "-lm"])


class WheelForAnyPython(bdist_wheel):
    def run(self) -> None:
        # Modules that an earlier build left there would be packed too, and could hide the present ones.
        shutil.rmtree(self.get_finalized_command("build").build_lib, ignore_errors=True)
        super().run()

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


if sys.platform == "win32":
    sys.exit(NO_WINDOWS)
setup(ext_modules=libraries(), cmdclass={"build_ext": BuildLibraries, "bdist_wheel": WheelForAnyPython})
