package io.github.cdiasync.console.internal;

import io.github.cdiasync.AsyncAdmin;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The model of the list of schedules. */
record SchedulesPage(List<Row> schedules, boolean any) {
  record Row(
      String name,
      String brief,
      String link,
      String definition,
      boolean paused,
      Words.@Nullable Time last,
      Words.Time next) {}

  static View view(AsyncAdmin admin) {
    Set<String> paused = admin.paused();
    List<Row> rows =
        admin.schedules().stream()
            .map(schedule -> row(schedule, paused.contains(schedule.method())))
            .toList();
    return new View(
        "schedules", "schedules", "Schedules", true, new SchedulesPage(rows, !rows.isEmpty()));
  }

  private static Row row(AsyncAdmin.Schedule schedule, boolean paused) {
    String name = schedule.method();
    return new Row(
        name,
        Words.brief(name),
        Filter.ofMethod(name).link("calls"),
        schedule.definition(),
        paused,
        schedule.lastRun().map(Words::time).orElse(null),
        Words.time(schedule.nextRun()));
  }
}
