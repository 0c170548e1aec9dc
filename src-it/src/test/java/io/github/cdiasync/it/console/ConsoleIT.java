package io.github.cdiasync.it.console;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Postgres;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Drives each page and action by keyboard, on PostgreSQL. Screenshots go to {@code
 * target/screenshots}.
 */
@OnServer
@Needs(SERVER)
@SkipOn(value = PAYARA_SERVER, because = "its network namespace hides the database")
class ConsoleIT {
  private static final String FORM =
      "<login-config><auth-method>FORM</auth-method><form-login-config><form-login-page>/login.html</form-login-page>"
          + "<form-error-page>/login.html</form-error-page></form-login-config></login-config>";
  private static final List<String> PAGES =
      List.of(
          "",
          "calls",
          "calls?state=dead",
          "schedules",
          "console.css",
          "call?id=1",
          "confirm?action=retry&state=dead");

  private Browser browser;
  private App app;

  @Test
  void everyPageAndActionAsEachRole(Server server) throws Exception {
    try (Browser opened = new Browser()) {
      browser = opened;
      app =
          server.deploy(
              Shop.war("shop", FORM, Steps.class)
                  .setting("jdbc.datasource", Postgres.addTo(server))
                  .setting("console.role", Server.ROLE)
                  .setting("console.read-role", "audit")
                  .setting("console.show-arguments", "true"));
      logIn(Server.USER);
      emptyPagesSayWhatTheyMean();
      overviewRefreshesAndShowsWhatIsWrong();
      callsArePagedSearchedAndCancelled();
      usersTextStaysText();
      narrowScreenNeedsNoSidewaysScrolling();
      assertThat(browser.errors()).noneMatch(line -> line.contains("/cdi-async/"));
      badRequestsAreRefused();
      othersGetNoMoreThanTheirRoleAllows();
      logIn(Server.USER);
      deadLettersAreRetriedAndDeleted();
      methodsArePausedAndSchedulesRun();
      actionOnACallThatHasJustEndedSaysSo();
      assertThat(app.log().replaceAll("[0-9a-f-]{12,}", "")) // An id may hold any digits.
          .contains(
              "In the console, 'ada' asked to cancel",
              "'ada' asked to retry dead calls",
              "'ada' asked to delete",
              "'ada' asked to pause",
              "'ada' asked to resume",
              "'ada' asked to run")
          .doesNotContain("'auditor' asked", "4711");
      open("");
      app.undeploy();
      Await.until(
          "the page to say that it is stale",
          () -> browser.text("#stale:not([hidden])").contains("out of date"));
    }
  }

  private void open(String page) {
    browser.open(app.address("/cdi-async/" + page));
  }

  private void logIn(String user) throws Exception {
    browser.open(app.address("/login.html"));
    browser.forgetLogin();
    open("");
    browser.type("j_username", user);
    browser.type("j_password", Server.PASSWORD);
    browser.press("Log in");
  }

  private void emptyPagesSayWhatTheyMean() throws Exception {
    assertThat(browser.text("body")).contains("All is well");
    assertThat(browser.text("#nodes")).contains("This node");
    browser.screenshot("well");
    browser.press("Calls");
    browser.press("Dead");
    assertThat(browser.text("#empty")).contains("when its last attempt fails");
    browser.screenshot("empty");
    browser.open(app.address("/cdi-async"));
  }

  private void overviewRefreshesAndShowsWhatIsWrong() throws Exception {
    browser.script("document.querySelector('#methods button').focus()");
    Steps.makeWork(app);
    browser.awaitText("#verdict", "3 dead letters wait");
    browser.awaitText(".totals", "60 Scheduled 0 Waiting 1 Running 1 Retrying 3 Dead");
    assertThat(browser.texts(".chart.bad rect")).isNotEmpty();
    assertThat(browser.script("return document.activeElement.ariaLabel"))
        .isEqualTo("Pause Shop.closeTheDay()");
    browser.screenshot("overview");
  }

  private void callsArePagedSearchedAndCancelled() throws Exception {
    browser.press("Calls");
    browser.screenshot("calls");
    browser.press("Scheduled");
    assertThat(browser.texts("#calls tbody tr")).hasSize(50);
    browser.press("Next page");
    assertThat(browser.texts("#calls tbody tr")).hasSize(10);
    browser.press("First page");
    browser.type("method", "Shop.remind");
    browser.type("key", "4711");
    browser.press("Search");
    assertThat(browser.texts("#calls tbody tr"))
        .singleElement()
        .asString()
        .contains("4711", "starts in");
    browser.press("Cancel all");
    browser.press("Cancel 1 call");
    assertThat(browser.text("main")).contains("Cancelled 1 call.", "No call that matches");

    open("calls?state=retrying");
    browser.press("Shop.sync()");
    assertThat(browser.text("#trace")).contains("The partner is down", "Shop.sync");
    open("calls?state=running");
    browser.press("Shop.export()");
    assertThat(browser.text("main")).contains("30 of 120", "Thread");
    browser.screenshot("running");
    browser.press("Cancel");
    browser.press("Cancel 1 call");
    browser.awaitText("#empty", "No call is running");
  }

  private void usersTextStaysText() throws Exception {
    open("calls?state=dead");
    browser.screenshot("dead");
    browser.type("key", Shop.MARKUP);
    browser.press("Search");
    assertThat(browser.script("return document.querySelector('[name=key]').value"))
        .isEqualTo(Shop.MARKUP);
    assertThat(browser.texts("#calls td.text"))
        .hasSize(2)
        .allMatch(text -> text.contains(Shop.MARKUP));
    browser.press("Shop.invoice");
    assertThat(browser.texts("#attempts tbody tr")).hasSize(2);
    assertThat(browser.text("#trace")).contains(Shop.MARKUP, "Shop.invoice");
    assertThat(browser.text("dd code")).contains("<script>");
    assertThat(browser.texts("main script")).isEmpty();
    browser.screenshot("call");
  }

  private void narrowScreenNeedsNoSidewaysScrolling() throws Exception {
    browser.resize(500, 1400);
    for (String page : List.of("", "calls", "schedules", "calls?state=dead")) {
      open(page);
      assertThat(browser.script("return document.documentElement.scrollWidth <= innerWidth"))
          .as(page)
          .isEqualTo(true);
      browser.screenshot("narrow-" + page.replaceAll("\\W", "-"));
    }
    browser.resize(1280, 1000);
  }

  private HttpResponse<String> send(String page, String form) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(app.address("/cdi-async/" + page))
            .header("Cookie", browser.cookies() + "; none=1");
    if (form != null) {
      request
          .header("Content-Type", "application/x-www-form-urlencoded")
          .POST(HttpRequest.BodyPublishers.ofString(form));
    }
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .build()
        .send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  private void badRequestsAreRefused() throws Exception {
    open("");
    String token =
        "&token=" + browser.script("return document.querySelector('[name=token]').value");
    for (String page :
        List.of(
            "calls?state=asleep",
            "calls?after=x",
            "calls?after=later:x",
            "calls?after=dead:1e9",
            "calls?method=nothing",
            "calls?method=%00",
            "calls?method=remind&key=x",
            "call",
            "?minutes=7",
            "confirm?action=drop&id=1",
            "confirm?action=cancel",
            "confirm?action=delete&state=waiting",
            "confirm?action=retry&state=dead&back=//other")) {
      assertThat(send(page, null).statusCode()).as(page).isEqualTo(400);
    }
    for (String page : List.of("call?id=%27%00", "a/b", "layout.html", "Access.class")) {
      assertThat(send(page, null).statusCode()).as(page).isEqualTo(404);
    }
    assertThat(send("act?action=delete&state=dead" + token, null).statusCode()).isEqualTo(405);
    assertThat(send("act", "action=delete&state=dead").statusCode()).isEqualTo(403);
    assertThat(send("act", "action=delete&state=dead&token=guess").statusCode()).isEqualTo(403);
    assertThat(send("act", "action=delete&state=dead&until=now" + token).statusCode())
        .isEqualTo(400);
    assertThat(send("act", "action=delete&state=dead&count=2" + token).statusCode()).isEqualTo(409);
    assertThat(send("", null).headers().firstValue("Content-Security-Policy").orElseThrow())
        .startsWith("default-src 'none'")
        .doesNotContain("unsafe");
  }

  private void othersGetNoMoreThanTheirRoleAllows() throws Exception {
    logIn("auditor");
    for (String page : List.of("", "calls?state=dead", "schedules")) {
      open(page);
      assertThat(browser.text("body")).contains("read only", "Shop.");
      assertThat(browser.texts("form[method=post], a[href^=confirm]")).isEmpty();
    }
    assertThat(send("confirm?action=delete&state=dead", null).statusCode()).isEqualTo(403);
    assertThat(send("act", "action=delete&state=dead").body()).contains("You may only look");

    logIn("guest");
    assertThat(browser.text("body")).contains("Forbidden");
    for (String page : PAGES) {
      assertThat(send(page, null))
          .as(page)
          .matches(response -> response.statusCode() == 403 && !response.body().contains("Shop"));
    }
    browser.forgetLogin();
    for (String page : PAGES) {
      assertThat(send(page, null).body()).as(page).doesNotContain("Shop", "--page", "Overview");
    }
    assertThat(send("act", "action=delete&state=dead").body()).doesNotContain("Overview");
  }

  private void deadLettersAreRetriedAndDeleted() throws Exception {
    open("calls?state=dead");
    browser.press("Delete call");
    browser.press("Go back");
    assertThat(browser.texts("#calls tbody tr")).hasSize(3);
    browser.press("Delete call");
    browser.press("Delete 1 dead letter");
    assertThat(browser.text("#notice")).isEqualTo("Deleted 1 dead letter.");
    browser.press("Retry call");
    browser.press("Retry 1 dead letter");
    Steps.awaitDeadLetters(app, 2);

    open("calls?state=dead");
    browser.press("Retry all");
    browser.screenshot("confirm");
    Steps.failOneMoreAndMend(app, 3);
    browser.press("Retry 2 dead letters");
    assertThat(browser.text("#notice")).isEqualTo("Put back 2 dead letters.");
    Await.until(
        "both invoices",
        () -> Steps.done(app).stream().filter(text -> text.startsWith("invoice")).count() == 2);
    browser.press("Delete all");
    browser.press("Delete 1 dead letter");
    assertThat(browser.texts("#empty")).hasSize(1);
  }

  private void methodsArePausedAndSchedulesRun() throws Exception {
    browser.press("Overview");
    browser.press("Pause Shop.mail");
    browser.press("Pause Shop.closeTheDay");
    assertThat(browser.text("#verdict"))
        .contains("Shop.mail(String) is paused", "Shop.closeTheDay() is paused");
    Steps.mail(app, "after the pause");
    browser.press("Schedules");
    assertThat(browser.text("#schedules")).contains("not yet", "Paused");
    browser.press("Run Shop.closeTheDay() now");
    assertThat(browser.text("main")).contains("Made a call").doesNotContain("not yet");
    browser.press("Run Shop.closeTheDay() now");
    assertThat(browser.text("#notice")).contains("still under way");
    browser.screenshot("schedules");
    open("calls?state=waiting");
    assertThat(browser.texts("#calls tbody tr"))
        .hasSize(2)
        .allMatch(row -> row.contains("the end of a pause"));
    browser.press("Overview");
    browser.press("Resume Shop.mail");
    browser.press("Resume Shop.closeTheDay");
    Await.until(
        "both to run", () -> Steps.done(app).containsAll(List.of("after the pause", "closed")));
  }

  private void actionOnACallThatHasJustEndedSaysSo() throws Exception {
    open("calls?state=scheduled");
    browser.press("Cancel call");
    Steps.cancelAll(app);
    browser.press("Cancel 1 call");
    assertThat(browser.text("#notice")).contains("Nothing was done", "has just ended");
  }
}
