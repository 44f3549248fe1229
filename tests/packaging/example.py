#!/usr/bin/env python3
"""Takes an example from a page of the manual: a code block, and the text block with its output.

Usage: example.py PAGE LANGUAGE extract       prints the code
       example.py PAGE LANGUAGE run COMMAND   fails unless the command prints the output
"""

import re
import subprocess
import sys
from pathlib import Path

page, language, action, *command = sys.argv[1:]
pattern = rf"^```{language}\n(.*?)^```\n\s*^```text\n(.*?)^```"
code, expected = re.search(pattern, Path(page).read_text(), re.DOTALL | re.MULTILINE).groups()
if action == "extract":
    print(code, end="")
else:
    printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    if printed != expected:
        sys.exit(f"{page} shows\n{expected}but its {language} example prints\n{printed}")
