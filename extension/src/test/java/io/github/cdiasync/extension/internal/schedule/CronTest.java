package io.github.cdiasync.extension.internal.schedule;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.extension.internal.settings.BadValue;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CronTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  private static List<Instant> runs(Recurrence schedule, Instant from, Instant until) {
    List<Instant> runs = new ArrayList<>();
    for (Instant run = schedule.next(from, from);
        run.isBefore(until);
        run = schedule.next(run, run)) {
      runs.add(run);
    }
    return runs;
  }

  @Test
  void dailyTimesAroundEveryChangeOfAYearInEveryZoneRunExactlyOnce() throws BadValue {
    int cases = 0;
    for (String name : ZoneId.getAvailableZoneIds()) {
      ZoneId zone = ZoneId.of(name);
      ZoneOffsetTransition change =
          zone.getRules().nextTransition(Instant.parse("2026-01-01T00:00:00Z"));
      for (;
          change != null && change.getDateTimeBefore().getYear() == 2026;
          change = zone.getRules().nextTransition(change.getInstant())) {
        for (int minutes = -150; minutes <= 150; minutes += 15) {
          checkThreeDays(zone, change, change.getDateTimeBefore().plusMinutes(minutes));
          cases++;
        }
      }
    }
    assertThat(cases).isGreaterThan(3_000);
  }

  private static void checkThreeDays(ZoneId zone, ZoneOffsetTransition change, LocalDateTime time)
      throws BadValue {
    Cron cron = Cron.parse(time.getMinute() + " " + time.getHour() + " * * *", zone);
    Instant before = time.minusDays(1).toInstant(change.getOffsetBefore());
    Instant after = time.plusDays(1).toInstant(change.getOffsetAfter());
    Instant onTheDay =
        time.isBefore(change.getDateTimeBefore())
            ? time.toInstant(change.getOffsetBefore())
            : Collections.max(
                List.of(change.getInstant(), time.toInstant(change.getOffsetAfter())));

    assertThat(runs(cron, before.minusSeconds(1), after.plusSeconds(1)))
        .as("%s in %s", time, zone)
        .containsExactly(before, onTheDay, after);
    // An application that starts just after the run, as in the repeated hour, does not run it
    // again.
    for (int minutes = 1; minutes <= 121; minutes += 30) {
      Instant start = onTheDay.plusSeconds(60L * minutes);
      assertThat(cron.next(start, start)).isEqualTo(after);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"2026-03-28T22:00:00Z", "2026-10-24T22:00:00Z"})
  void everyHourFollowsElapsedTime(Instant start) throws BadValue {
    assertThat(runs(Cron.parse("*/30 * * * *", BERLIN), start, start.plus(ofHours(6))))
        .containsExactlyElementsOf(
            IntStream.range(1, 12).mapToObj(i -> start.plus(ofMinutes(30L * i))).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 30 2 * * *        | 2026-01-02T02:30",
        "30  2 * * *         | 2026-01-02T02:30",
        "0 0 9 ? * mon-FRI   | 2026-01-02T09:00",
        "0 0 9 ? * MON *     | 2026-01-05T09:00",
        "0 9 * * 0           | 2026-01-04T09:00",
        "0 9 * * SAT, SUN    | 2026-01-03T09:00",
        "0 9 L * *           | 2026-01-31T09:00",
        "0 9 * * FRI#2       | 2026-01-09T09:00",
        "0 9 * * 5#2         | 2026-01-09T09:00",
        "0 9 * * 0#2         | 2026-01-11T09:00",
        "0 9 * * 5#4,7#3     | 2026-01-18T09:00",
        "0 8-18/5 * * *      | 2026-01-01T13:00",
        "0 0 29 FEB *        | 2028-02-29T00:00",
        "0 9 * * 0-7         | 2026-01-02T09:00",
        "0 9 * * MON-FRI/3   | 2026-01-05T09:00",
        "0 9 * * */3         | 2026-01-03T09:00",
        "0 9 1 FEB-DEC/3 *   | 2026-02-01T09:00",
        "0 23-4/2 * * *      | 2026-01-01T23:00",
        "@hourly             | 2026-01-01T13:00",
        "@Daily              | 2026-01-02T00:00",
        "@weekly             | 2026-01-04T00:00",
        "@monthly            | 2026-02-01T00:00"
      })
  void isReadAsPeopleTypeIt(String text, LocalDateTime next) throws BadValue {
    Instant noon = LocalDateTime.parse("2026-01-01T12:00").atZone(BERLIN).toInstant();

    assertThat(Cron.parse(text, BERLIN).next(noon, noon))
        .isEqualTo(next.atZone(BERLIN).toInstant());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 0 30 2 *       | never fires",
        "* * * *          | 4 field(s)",
        "0 0 9 * * * 2027 | 7 field(s)",
        "@sometimes       | not a known name",
        "61 * * * *       | minutes: 61",
        "0 9 * * 8        | weekday above 7",
        "0 0 9 ? * 2      | Sunday in Quartz",
        "*/90 * * * *     | step of 90",
        "*/0 * * * *      | step of 0",
        "0 9 15W * *      | 15W",
        "0 9 * * FRI#6    | 1 to 5",
        "0 9 * * 1-5#2    | bad field",
        "0 18-24/2 * * *  | bad field"
      })
  void isRefusedWithTheCause(String text, String cause) {
    assertThat(catchThrowable(() -> Cron.parse(text, BERLIN)))
        .isInstanceOfSatisfying(BadValue.class, bad -> assertThat(bad.why()).contains(cause));
  }

  @Test
  void fixedRateLeavesOutWhatWasMissedAndKeepsItsPhase() {
    Instant last = Instant.parse("2026-01-01T00:00:07Z");

    assertThat(new FixedRate(ofMinutes(5)).next(last, last.plus(ofMinutes(17))))
        .isEqualTo(last.plus(ofMinutes(20)));
  }
}
