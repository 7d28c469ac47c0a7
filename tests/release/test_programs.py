"""Programs that were written against a release work with what is installed today."""
import subprocess
import sys
from contextlib import closing

from conftest import BINARY, BUILD, each
from runner.tools import Refsynth


@each("*/python_user.py")
def test_a_user_of_the_python_client(path, tmp_path):
    with closing(Refsynth(BINARY, tmp_path / "socket")):
        subprocess.run([sys.executable, path, f"unix:{tmp_path}/socket"], cwd=tmp_path, check=True)


@each("*/engine_user.cc")
def test_a_user_of_the_installed_engine(path, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(f"""
cmake_minimum_required(VERSION 3.25)
project(user CXX)
find_package(refsynth {path.parent.name} REQUIRED)
add_executable(user "{path}")
target_link_libraries(user refsynth::engine)
""")
    for words in (["--install", BUILD, "--prefix", "prefix"],
                  ["-GNinja", "-B", "out", f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix"],
                  ["--build", "out"]):
        subprocess.run(["cmake", *words], cwd=tmp_path, check=True)
    subprocess.run([tmp_path / "out" / "user"], check=True)
