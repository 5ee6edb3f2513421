# shellcheck shell=bash disable=SC2034,SC2154
# conda-forge's Python for Windows, under wine. `.ci/emulate` reads this file.

need wine wine wine64

wheel_options=(--python-version 3.11 --platform win_amd64)
export WINEPREFIX=$home/wine WINEDEBUG=-all WINEPATH="$home/python;$home/python/Library/bin"
# Wine's own C library lacks functions that NumPy calls. The rest keeps dialogues from opening.
export WINEDLLOVERRIDES="ucrtbase=n,b;mscoree,mshtml=;winedbg.exe=d"

make_python() {
    "$native" -m pip install --quiet --disable-pip-version-check --target "$home/tools" py-rattler
    PYTHONPATH=$home/tools "$native" - "$home/python" << END
import asyncio, sys, rattler
records = asyncio.run(rattler.solve(["conda-forge"], ["python 3.11.*"], platforms=["win-64", "noarch"]))
asyncio.run(rattler.install(records, sys.argv[1], platform=rattler.Platform("win-64"), show_progress=False))
END
    wine wineboot --init &> /dev/null
    wine winecfg -v win10 &> /dev/null
    wineserver --wait
}

# Under wine, Python can write to a pipe but not to a redirected file. Wine's services would hold the pipes
# open, so they are stopped.
emulated() {
    {
        trap 'wineserver --kill || true' EXIT
        PYTHONPATH="Z:$work/site;Z:$root" PYTHONDONTWRITEBYTECODE='' NUMBA_CACHE_DIR=Z:$work/cache \
            OPENBLAS_NUM_THREADS=1 wine "$home/python/python.exe" "$@" < /dev/null 2> >(cat >&2)
    } | cat
}

# Every test must at least be collected, which fails if it names a signal or a module that Windows lacks.
quick_tests() {
    emulated -m pytest -qqq --collect-only
    emulated -m pytest -q tests/test_platforms.py tests/test_files.py tests/text \
        tests/factorization/compact/test_kernels.py
}
