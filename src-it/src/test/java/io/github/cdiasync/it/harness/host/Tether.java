package io.github.cdiasync.it.harness.host;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;

/**
 * Runs a command, and kills it and its descendants once standard input closes. The operating system
 * closes that pipe however the test JVM ends, SIGKILL included.
 */
public final class Tether {
  private Tether() {}

  public static void main(String[] command) throws IOException, InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(Tether::killDescendants));
    Process child =
        new ProcessBuilder(command)
            .redirectOutput(Redirect.INHERIT)
            .redirectErrorStream(true)
            .start();
    child.getOutputStream().close();
    new Thread(Tether::exitWithParent).start();
    System.exit(child.waitFor());
  }

  private static void exitWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println("Lost the test JVM: " + e);
    }
    System.exit(1);
  }

  private static void killDescendants() {
    List<ProcessHandle> all = ProcessHandle.current().descendants().toList();
    all.forEach(ProcessHandle::destroyForcibly);
  }
}
