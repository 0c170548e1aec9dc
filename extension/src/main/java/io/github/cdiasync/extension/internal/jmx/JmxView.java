package io.github.cdiasync.extension.internal.jmx;

import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.ThreadSource;
import io.github.cdiasync.internal.stats.MethodCounters;
import io.github.cdiasync.internal.text.Log;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;

/** One application's MBeans: one for all its calls, one an executor, and one a method. */
public final class JmxView {
  private static final String DOMAIN = "io.github.cdiasync";
  private static final String STANDALONE = "main";

  private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
  private final Map<ObjectName, FiguresBean> registered = new LinkedHashMap<>();
  private final FiguresBean total = new FiguresBean();
  private final String application;
  private boolean closed;

  /** Takes the name, or the first of NAME-2, NAME-3 and so on that no other application has. */
  private JmxView(String wanted) throws JMException {
    String name = wanted;
    for (int number = 2; !claim(name); number++) {
      name = wanted + "-" + number;
    }
    application = name;
  }

  /** Has a JVM's MBean server built while the container discovers beans, since that is slow. */
  public static void warmUp(ThreadSource threads) {
    if (threads.isStandalone() && MBeanServerFactory.findMBeanServer(null).isEmpty()) {
      threads.factory("jmx").newThread(ManagementFactory::getPlatformMBeanServer).start();
    }
  }

  /** Registers the MBeans. If JMX refuses, the application runs without them. */
  public static Optional<JmxView> open(Engine engine, boolean standalone) {
    try {
      Optional<String> name =
          standalone ? Optional.empty() : Jndi.first(String.class, "java:app/AppName");
      JmxView view = new JmxView(name.orElse(STANDALONE));
      engine.followCounters(view::add);
      return Optional.of(view);
    } catch (JMException | RuntimeException refused) {
      Log.warn("The figures of asynchronous calls cannot be shown over JMX", refused);
      return Optional.empty();
    }
  }

  private boolean claim(String candidate) throws JMException {
    try {
      register(name(candidate, "type=Total"), total);
      return true;
    } catch (InstanceAlreadyExistsException taken) {
      return false;
    }
  }

  private synchronized void add(MethodCounters ledger) {
    if (closed) {
      return;
    }
    try {
      total.include(ledger);
      bean("Executor", ledger.executorName()).include(ledger);
      bean("Method", ledger.methodName()).include(ledger);
    } catch (JMException | RuntimeException refused) {
      Log.warn("The figures of " + ledger.methodName() + " cannot be shown over JMX", refused);
    }
  }

  private FiguresBean bean(String type, String subject) throws JMException {
    ObjectName name = name(application, "type=" + type + ",name=" + value(subject));
    FiguresBean bean = registered.get(name);
    if (bean == null) {
      bean = new FiguresBean();
      register(name, bean);
    }
    return bean;
  }

  private void register(ObjectName name, FiguresBean bean) throws JMException {
    server.registerMBean(bean, name);
    registered.put(name, bean);
  }

  private static ObjectName name(String application, String rest) throws JMException {
    return new ObjectName(DOMAIN + ":application=" + value(application) + "," + rest);
  }

  private static String value(String text) {
    boolean plain = text.chars().noneMatch(c -> ",=:\"*?\n".indexOf(c) >= 0);
    return plain ? text : ObjectName.quote(text);
  }

  /** Unregisters all, the total last: it holds the application's name. */
  public synchronized void close() {
    closed = true;
    List<ObjectName> names = new ArrayList<>(registered.keySet());
    Collections.reverse(names);
    names.forEach(this::unregister);
    registered.clear();
  }

  private void unregister(ObjectName name) {
    try {
      server.unregisterMBean(name);
    } catch (JMException | RuntimeException gone) {
      Log.debug("MBean " + name + " could not be unregistered", gone);
    }
  }
}
