package io.github.cdiasync.benchmarks;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Draws JMH's results as an SVG: a group of bars for each benchmark, on a logarithmic scale. */
public final class Chart {
  private static final List<Group> GROUPS =
      List.of(
          new Group("OneCall.call", "One call, same-thread executor"),
          new Group("Bursts.oneCaller", "Bursts on two threads, one caller"),
          new Group("Bursts.fourCallers", "Bursts on two threads, four callers"),
          new Group("NoConfiguration.oneCaller", "Bursts with no configuration"),
          new Group("PendingStages.wholeBurst", "1,000 stages pending for 10 ms"),
          new Group("RoundTrip.call:p0.50", "One call and its result, median"));
  private static final Map<String, String> NAMES =
      Map.of(
          "CDI_ASYNC",
          "cdi-async",
          "FLOOR",
          "Weld floor",
          "SPRING",
          "Spring",
          "SMALLRYE",
          "SmallRye");
  private static final int WIDTH = 720;
  private static final int ROW = 20;
  private static final int LEFT = 100;

  /** The length of the shortest bar of a group, and what each factor of ten adds. */
  private static final int FASTEST = 60;

  private static final int DECADE = 160;

  private Chart() {}

  /** Takes the CSV file to read and the SVG file to write. */
  public static void main(String[] files) throws IOException {
    if (files.length != 2) {
      throw new IllegalArgumentException("Give two files: RESULTS.csv CHART.svg");
    }
    Files.writeString(Path.of(files[1]), draw(read(Path.of(files[0]))));
  }

  private static List<Result> read(Path csv) throws IOException {
    List<List<String>> rows =
        Files.readAllLines(csv).stream()
            .map(line -> List.of(line.replace("\"", "").split(",", -1)))
            .toList();
    List<String> head = rows.get(0);
    return rows.stream()
        .skip(1)
        .map(
            row ->
                new Result(
                    row.get(0),
                    row.get(head.indexOf("Param: contender")),
                    Double.parseDouble(row.get(head.indexOf("Score"))),
                    row.get(head.indexOf("Unit")).replace("/op", "")))
        .toList();
  }

  private static String draw(List<Result> results) {
    StringBuilder body = new StringBuilder();
    body.append(
        text(
            10,
            ROW,
            "",
            "Time, so shorter is better. Logarithmic: each group starts from its own fastest."));
    int y = ROW;
    for (Group group : GROUPS) {
      List<Result> bars =
          results.stream().filter(bar -> bar.benchmark.endsWith("." + group.benchmark)).toList();
      double fastest =
          bars.stream()
              .mapToDouble(Result::score)
              .min()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "The results lack " + group.benchmark + ". Run all the benchmarks."));
      y += ROW * 3 / 2;
      body.append(text(10, y, " font-weight=\"bold\"", group.title));
      for (Result bar : bars) {
        y += ROW;
        body.append(bar(bar, y, FASTEST + (int) (DECADE * Math.log10(bar.score / fastest))));
      }
    }
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">
        <rect width="100%%" height="100%%" fill="white"/>
        %s</svg>
        """
        .formatted(WIDTH, y + ROW, body);
  }

  private static String bar(Result result, int y, int length) {
    String colour = result.contender.equals("CDI_ASYNC") ? "#1f6feb" : "#a8b1bb";
    return text(20, y, "", NAMES.getOrDefault(result.contender, result.contender))
        + "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"14\" fill=\"%s\"/>\n"
            .formatted(LEFT, y - 12, length, colour)
        + text(LEFT + length + 6, y, "", label(result));
  }

  /** Three digits are more than the error supports already. */
  private static String label(Result result) {
    boolean micro = result.unit.equals("ns") && result.score >= 1000;
    BigDecimal score =
        new BigDecimal(micro ? result.score / 1000 : result.score, new MathContext(3));
    return score.toPlainString() + " " + (micro ? "&#181;s" : result.unit);
  }

  private static String text(int x, int y, String style, String text) {
    return "<text x=\"%d\" y=\"%d\"%s>%s</text>\n".formatted(x, y, style, text);
  }

  private record Group(String benchmark, String title) {}

  private record Result(String benchmark, String contender, double score, String unit) {}
}
