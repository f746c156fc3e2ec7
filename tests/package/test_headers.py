"""Each public header alone, from C and from C++."""

import re
import unittest

from harness import BUILD, SOURCE, run
from outside import OutsideTest, have

LIBRARY_HEADERS = sorted(SOURCE.glob("include/unicycle/*.h"))
HEADERS = LIBRARY_HEADERS + sorted(SOURCE.glob("hal/*/include/unicycle/*.h"))
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Wundef", "-Werror",
          *{f"-I{header.parents[1]}" for header in HEADERS}]


class Headers(OutsideTest):
    def compile_each(self, *compiler: str) -> None:
        for header in HEADERS:
            twice = f"#include <unicycle/{header.name}>\n" * 2
            (self.folder / f"{header.stem}.c").write_text(twice)
        run(*compiler, *STRICT, "-fsyntax-only", *self.folder.glob("*.c"))

    def test_each_compiles_alone_as_c(self) -> None:
        self.compile_each("cc", "-std=c11")

    @unittest.skipUnless(have("c++"), "needs a C++ compiler")
    def test_each_compiles_alone_as_cpp(self) -> None:
        self.compile_each("c++", "-std=c++11", "-x", "c++")

    @unittest.skipUnless(have("c++"), "needs a C++ compiler")
    def test_every_function_links_from_cpp_through_the_one_header(self) -> None:
        code = "".join(re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S)
                       for header in LIBRARY_HEADERS if header.name != "port.h")
        functions = set(re.findall(r"\b(unicycle_\w+)\(", code))
        self.assertIn("unicycle_loop_tick", functions)
        uses = "".join(f"auto use_{name} = &{name};\n" for name in functions)
        run("c++", *STRICT, "-x", "c++", "-", "-x", "none", BUILD / "src/libunicycle.a",
            "-o", self.folder / "uses",
            stdin=f"#include <unicycle/unicycle.h>\n{uses}int main() {{}}\n")

    def test_the_one_header_includes_all_but_the_port(self) -> None:
        text = (SOURCE / "include/unicycle/unicycle.h").read_text()
        named = re.findall(r"<unicycle/(\S+)>", text)
        self.assertCountEqual(named + ["port.h", "unicycle.h"],
                              [header.name for header in LIBRARY_HEADERS])


if __name__ == "__main__":
    unittest.main()
