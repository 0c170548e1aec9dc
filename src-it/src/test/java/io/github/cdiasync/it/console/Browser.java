package io.github.cdiasync.it.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Platform;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless Chromium, with the chromedriver that is on the PATH. */
final class Browser implements AutoCloseable {
  private final ChromeDriverService service;
  private final RemoteWebDriver driver;

  Browser() throws IOException {
    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium refuses to start as root without it.
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "credentials_enable_service", false, "profile.password_manager_leak_detection", false));
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(onPath("chromedriver"))
            .usingAnyFreePort()
            .build();
    service.start();
    driver = new RemoteWebDriver(service.getUrl(), options, false);
    resize(1280, 1000);
  }

  private static File onPath(String program) {
    Optional<File> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> new File(folder, program))
            .filter(File::canExecute)
            .findFirst();
    assumeThat(found).as("%s on the PATH", program).isPresent();
    return found.orElseThrow();
  }

  void resize(int width, int height) {
    driver.manage().window().setSize(new Dimension(width, height));
  }

  void open(URI address) {
    driver.get(address.toString());
  }

  void forgetLogin() {
    driver.manage().deleteAllCookies();
  }

  String cookies() {
    return driver.manage().getCookies().stream()
        .map(cookie -> cookie.getName() + "=" + cookie.getValue())
        .collect(Collectors.joining("; "));
  }

  Object script(String code, Object... arguments) {
    return driver.executeScript(code, arguments);
  }

  /** The text of each element. It is read in one step, since the page may refresh. */
  List<String> texts(String selector) {
    List<?> texts =
        (List<?>)
            script(
                "return [...document.querySelectorAll(arguments[0])].map(each => each.innerText ?? each.textContent)",
                selector);
    return texts.stream().map(text -> text.toString().replaceAll("\\s+", " ").strip()).toList();
  }

  String text(String selector) {
    return String.join("\n", texts(selector));
  }

  /** Waits for the page to refresh by itself. */
  void awaitText(String selector, String text) throws Exception {
    Await.until(text + " in " + selector, () -> text(selector).contains(text));
  }

  void type(String name, String text) {
    driver.findElement(By.name(name)).sendKeys(text);
  }

  /**
   * Presses Enter on the first link or button whose label begins with the text, and waits for the
   * next page.
   */
  void press(String label) throws Exception {
    Object found =
        script(
            "const target = [...document.querySelectorAll('a, button')].find(each => (each.ariaLabel ?? each.innerText).startsWith(arguments[0]));"
                + " target?.focus(); window.old = true; return !!target",
            label);
    assertThat(found).as("%s in: %s", label, text("body")).isEqualTo(true);
    new Actions(driver).sendKeys(Keys.ENTER).perform();
    Await.until(
        "the next page",
        () ->
            Boolean.TRUE.equals(
                script("return !window.old && document.readyState === 'complete'")));
  }

  /** What the browser has logged since the last time, such as a breach of the security policy. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  void screenshot(String name) throws IOException {
    Path folder =
        Files.createDirectories(Path.of("target", "screenshots", Platform.current().id()));
    Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
    service.stop();
  }
}
