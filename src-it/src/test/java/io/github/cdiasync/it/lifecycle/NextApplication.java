package io.github.cdiasync.it.lifecycle;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Server;
import jakarta.enterprise.context.ApplicationScoped;

/**
 * Two caches of the JDK hold on to an application until another uses them: serialisation's, which
 * the harness fills, and on Java 17 the one behind the generated methods of records.
 */
@ApplicationScoped
public class NextApplication {
  /** A component of type Object needs no conversion, and so would leave the cache as it is. */
  record Entry(String value) {}

  String useRecords() {
    Entry entry = new Entry("");
    return entry + " " + entry.hashCode() + " " + entry.equals(new Entry(""));
  }

  public static void comeAndGo(Server server) throws Exception {
    App app =
        server.deploy(
            Archive.warWithoutCdiAsync("next").withoutAssertJ().classes(NextApplication.class));
    // A soft reference outlives the first collection after its last use.
    server.jcmd("GC.run");
    server.jcmd("GC.run");
    app.call(NextApplication.class, NextApplication::useRecords);
    app.undeploy();
  }
}
