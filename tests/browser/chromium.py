"""A headless Chromium for the tests of the pages. Without one, importing this skips the file."""

import os
import shutil
from typing import Any

from harness import ProgramTest, skip_file
from monitoring import wait_for

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
except ImportError:
    skip_file("python3-selenium is not installed")

BROWSER = shutil.which("chromium") or ""
DRIVER = shutil.which("chromedriver") or ""
if not (BROWSER and DRIVER):
    skip_file("chromium and chromedriver are not both on PATH")

FLAGS = ["--headless", "--disable-gpu", "--enable-unsafe-swiftshader", "--disable-quic",
         "--no-first-run", "--disable-background-networking", "--disable-component-update",
         "--disable-sync", "--disable-dev-shm-usage", "--window-size=1280,1000"]

READ_PLOTS = """
return Object.fromEntries(Object.values(Chart.instances).map((chart) => [
  chart.canvas.getAttribute('aria-label'),
  {span: [chart.scales.x.min, chart.scales.x.max],
   lines: Object.fromEntries(chart.data.datasets.map(
     ({label, data}) => [label, data.map(({y}) => y)]))}]));
"""

COUNT_PIXELS = """
const [selector, [red, green, blue], within] = arguments;
const source = document.querySelector(selector);
const copy = new OffscreenCanvas(source.width, source.height).getContext('2d');
copy.drawImage(source, 0, 0);
const {data} = copy.getImageData(0, 0, source.width, source.height);
const columns = [];
for (let i = 0; i < data.length; i += 4) {
  if (data[i + 3] > 100 &&
      Math.hypot(data[i] - red, data[i + 1] - green, data[i + 2] - blue) < within) {
    columns.push((i / 4 % source.width) / source.width);
  }
}
return columns;
"""

WITHOUT_WEBGL = """
const original = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind) {
  return kind === '2d' ? original.call(this, kind) : null;
};
"""


def start_browser() -> Any:
    options: Any = webdriver.ChromeOptions()
    options.binary_location = BROWSER
    for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(service=Service(DRIVER), options=options)


class PageTest(ProgramTest):
    """Shares one browser among its tests. An error in a page's script fails the test."""

    browser: Any

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = start_browser()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self) -> None:
        entries = self.browser.get_log("browser")
        self.browser.get("about:blank")
        self.assertEqual([entry for entry in entries if entry["source"] != "network"], [])

    def find(self, selector: str) -> Any:
        return self.browser.find_element("css selector", selector)

    def text(self, selector: str) -> str:
        return str(self.find(selector).text)

    def wait_for_text(self, selector: str, part: str) -> None:
        wait_for(lambda: part in self.text(selector), f"'{part}' in {selector}")

    def click(self, selector: str) -> None:
        wait_for(lambda: any(each.is_displayed() for each in self.find_all(selector)), selector)
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})",
                                    self.find(selector))
        self.find(selector).click()

    def find_all(self, selector: str) -> Any:
        return self.browser.find_elements("css selector", selector)

    def open_tab(self, name: str) -> None:
        self.click(f"[aria-controls={name}]")

    def type_command(self, line: str, answer: str) -> None:
        """In the live page's console box."""
        self.open_tab("console")
        self.find("#line").send_keys(line + "\n")
        wait_for(lambda: answer in self.text("#transcript").partition(f"> {line}")[2], answer)

    def path_m(self) -> list[tuple[float, float]]:
        """The live page's trace: how far ahead and to the left of the start each point is."""
        points = self.find("#map-path").get_dom_attribute("points").split()
        return [(-float(down), -float(right)) for right, down in (p.split(",") for p in points)]

    def run_first(self, source: str) -> None:
        """Has each page of this test start with a script."""
        script = self.browser.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument",
                                              {"source": source})
        self.addCleanup(self.browser.execute_cdp_cmd, "Page.removeScriptToEvaluateOnNewDocument",
                        script)

    def mouse(self) -> Any:
        chains: Any = webdriver.ActionChains
        return chains(self.browser)

    def plots(self) -> Any:
        """By title: the time span of each plot, and the values of its lines."""
        return self.browser.execute_script(READ_PLOTS)

    def pixels(self, canvas: str, colour: tuple[int, int, int], within: int = 30) -> list[float]:
        """For each pixel of about that colour, how far across the canvas it is, from 0 to 1."""
        return list(self.browser.execute_script(COUNT_PIXELS, canvas, colour, within))
