package io.github.cdiasync.races;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.openjdk.jcstress.JCStress;
import org.openjdk.jcstress.Options;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.InProcessCollector;
import org.openjdk.jcstress.infra.collectors.TestResult;

/** Runs jcstress, which by itself passes when no test matches or the machine can schedule none. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws Exception {
    Options options = new Options(args);
    if (!options.parse()) {
      System.exit(2);
    }
    JCStress jcstress = new JCStress(options);
    Set<String> races = jcstress.getTests();
    if (races.isEmpty()) {
      fail("No race matches " + options.getTestFilter());
    }
    jcstress.run(); // Throws if it saw a forbidden outcome or an error.

    Map<String, Map<String, Long>> seen = outcomes(options.getResultFile());
    long samples = 0;
    for (String race : races) {
      Map<String, Long> outcomes = seen.getOrDefault(race, Map.of());
      if (outcomes.isEmpty()) {
        fail(race + " did not run. A race needs two processors.");
      }
      System.out.println(race.substring(Main.class.getPackageName().length() + 1));
      outcomes.forEach((outcome, count) -> System.out.printf("%,12d  %s%n", count, outcome));
      samples += outcomes.values().stream().mapToLong(Long::longValue).sum();
    }
    System.out.printf("%d races, %,d samples, no forbidden outcome%n", races.size(), samples);
  }

  private static Map<String, Map<String, Long>> outcomes(String resultFile) throws Exception {
    Map<String, Map<String, Long>> byRace = new TreeMap<>();
    if (Files.exists(Path.of(resultFile))) {
      InProcessCollector results = new InProcessCollector();
      DiskReadCollector reader = new DiskReadCollector(resultFile, results);
      reader.dump();
      reader.close();
      for (TestResult result : results.getTestResults()) {
        for (String outcome : result.getStateKeys()) {
          byRace
              .computeIfAbsent(result.getName(), race -> new TreeMap<>())
              .merge(outcome, result.getCount(outcome), Long::sum);
        }
      }
    }
    return byRace;
  }

  private static void fail(String why) {
    System.err.println(why);
    System.exit(1);
  }
}
