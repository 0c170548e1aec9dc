package io.github.cdiasync.compatibility.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.compatibility.upgrade.Jobs.Job;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.io.BufferedReader;
import java.io.InputStreamReader;

/** An application with {@link Jobs} and one more bean, which obeys commands on its input. */
final class Node {
  static final int BATCH = 100;

  private Node() {}

  public static void main(String[] args) throws Exception {
    Class<?> own = Class.forName(Node.class.getPackageName() + "." + args[0]);
    try (SeContainer container =
        SeContainerInitializer.newInstance().addBeanClasses(Jobs.class, own).initialize()) {
      Jobs jobs = container.select(Jobs.class).get();
      System.out.println("Ready.");
      var input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String line = input.readLine(); line != null; line = input.readLine()) {
        String[] words = line.split(" ", -1);
        switch (words[0]) {
          case "hang" -> jobs.hang();
          case "send" -> {
            for (int number = 0; number < BATCH; number++) {
              jobs.run(job(words[1], number));
            }
          }
          default ->
              own.getMethod(words[0], Job.class)
                  .invoke(container.select(own).get(), new Job(words[0], 2));
        }
        System.out.println("Done: " + line);
      }
    }
  }

  /** Every fourth job of a batch fails in all its attempts. */
  static Job job(String batch, int number) {
    return new Job(batch + "-" + number, number % (Jobs.MAX_ATTEMPTS + 1));
  }
}
