package io.github.cdiasync.it.harness.probe;

import jakarta.enterprise.inject.spi.BeanManager;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.opentest4j.TestAbortedException;

/** Runs a {@link Task} inside an application. It runs whatever it is sent: for loopback only. */
public final class Probe {
  public static final String PATH = "/probe";

  private Probe() {}

  /** Reads a task and returns the serialised {@link Reply}. */
  public static byte[] answer(BeanManager beans, InputStream request) throws IOException {
    try {
      Task task = (Task) new ObjectInputStream(request).readObject();
      return serialise(new Reply(Reply.Kind.RETURNED, task.run(beans)));
    } catch (TestAbortedException e) {
      return serialise(new Reply(Reply.Kind.ABORTED, e.getMessage()));
    } catch (Throwable e) {
      var trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      // The frames below the test are the server's, and there are about a hundred.
      String own =
          trace.toString().replaceAll("(?m)^\tat .*\\.harness\\.probe\\..*\\R(\tat .*\\R)*+", "");
      return serialise(new Reply(Reply.Kind.FAILED, own));
    }
  }

  /** A copy through serialisation, with the application's classes, as a session manager makes. */
  public static Object passivated(Object value) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(serialise(value))) {
      @Override
      protected Class<?> resolveClass(ObjectStreamClass type)
          throws IOException, ClassNotFoundException {
        try {
          return super.resolveClass(type);
        } catch (ClassNotFoundException whileTheContainerReads) {
          return Class.forName(type.getName(), false, Probe.class.getClassLoader());
        }
      }
    }.readObject();
  }

  public static byte[] serialise(Object value) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }
}
