package io.github.cdiasync.junit.internal;

import io.github.cdiasync.extension.AsyncExtension;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.junit.AbstractWeldInitiator;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldSetup;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.platform.commons.support.AnnotationSupport;

/** Puts a {@link TestSession} into a test's container before weld-junit5 starts it. */
final class Containers {
  private static final Namespace OURS = Namespace.create(Containers.class);

  private Containers() {}

  /**
   * Joins the container that a {@code @WeldSetup} field describes, for which no enricher is asked.
   */
  static void joinSetUpIn(Object test, ExtensionContext context) {
    List<Object> values =
        new ArrayList<>(AnnotationSupport.findAnnotatedFieldValues(test, WeldSetup.class));
    values.addAll(AnnotationSupport.findAnnotatedFieldValues(test.getClass(), WeldSetup.class));
    for (Object value : values) {
      if (value instanceof WeldInitiator initiator && !initiator.isRunning()) {
        join(builderOf(initiator), context);
      }
    }
  }

  private static Weld builderOf(WeldInitiator initiator) {
    try {
      Field builder = AbstractWeldInitiator.class.getDeclaredField("weld");
      builder.setAccessible(true);
      return (Weld) builder.get(initiator);
    } catch (ReflectiveOperationException | RuntimeException changed) {
      throw new ExtensionConfigurationException(
          "@AsyncTest cannot reach a @WeldSetup field's container in this version of weld-junit5."
              + " Use @EnableAutoWeld.",
          changed);
    }
  }

  static void join(Weld weld, ExtensionContext context) {
    Options.of(context)
        .ifPresent(options -> extensionOf(weld, context).use(sessionFor(context, options)));
  }

  private static TestSession sessionFor(ExtensionContext context, Options options) {
    // A store also answers with its parents' values, so the key names the level.
    TestSession session = context.getStore(OURS).get(context.getUniqueId(), TestSession.class);
    if (session == null) {
      session = new TestSession(options);
      context.getStore(OURS).put(context.getUniqueId(), session);
    }
    return session;
  }

  /** A static field's builder starts many containers, and keeps each extension that it is given. */
  private static TestSessionExtension extensionOf(Weld weld, ExtensionContext context) {
    ExtensionContext.Store store = context.getRoot().getStore(OURS);
    synchronized (context.getRoot()) {
      Joined joined = store.get(Joined.class, Joined.class);
      if (joined == null) {
        joined = new Joined(new WeakHashMap<>());
        store.put(Joined.class, joined);
      }
      return joined.builders.computeIfAbsent(
          weld,
          builder -> {
            TestSessionExtension extension = new TestSessionExtension();
            builder.addExtension(new AsyncExtension()).addExtension(extension);
            return extension;
          });
    }
  }

  /** The session in the running container of a test. */
  static Optional<TestSession> rigOf(ExtensionContext context) {
    for (ExtensionContext level = context; level != null; level = level.getParent().orElse(null)) {
      TestSession session = level.getStore(OURS).get(level.getUniqueId(), TestSession.class);
      if (session != null && session.isRunning()) {
        return Optional.of(session);
      }
    }
    return Optional.empty();
  }

  private record Joined(Map<Weld, TestSessionExtension> builders) {}
}
