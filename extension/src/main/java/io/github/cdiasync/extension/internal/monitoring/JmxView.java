package io.github.cdiasync.extension.internal.monitoring;

import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.ThreadSource;
import io.github.cdiasync.internal.stats.MethodCounters;
import io.github.cdiasync.internal.text.Log;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import javax.management.DynamicMBean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;

/**
 * One application's MBeans: one for all its calls, one an executor, one a method, and one for
 * actions.
 */
final class JmxView {
  private static final String DOMAIN = "io.github.cdiasync";
  private static final String STANDALONE = "main";

  private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
  private final Deque<ObjectName> registered = new ArrayDeque<>();
  private final Map<String, StatisticsBean> beans = new HashMap<>();
  private final StatisticsBean total = new StatisticsBean();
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
  static void warmUp(ThreadSource threads) {
    if (threads.isStandalone() && MBeanServerFactory.findMBeanServer(null).isEmpty()) {
      threads.factory("jmx").newThread(ManagementFactory::getPlatformMBeanServer).start();
    }
  }

  /** Registers the MBeans. If JMX refuses, the application runs without them. */
  static Optional<JmxView> open(Engine engine, AdminBean admin, boolean standalone) {
    try {
      Optional<String> name =
          standalone ? Optional.empty() : Jndi.first(String.class, "java:app/AppName");
      JmxView view = new JmxView(name.orElse(STANDALONE));
      view.register(name(view.application, "type=Admin"), admin);
      engine.followCounters(view::add);
      return Optional.of(view);
    } catch (JMException | RuntimeException refused) {
      Log.warn("The statistics of asynchronous calls cannot be shown over JMX", refused);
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

  private synchronized void add(MethodCounters counters) {
    if (closed) {
      return;
    }
    try {
      total.include(counters);
      bean("Executor", counters.executorName()).include(counters);
      bean("Method", counters.methodName()).include(counters);
    } catch (JMException | RuntimeException refused) {
      Log.warn("The statistics of " + counters.methodName() + " cannot be shown over JMX", refused);
    }
  }

  private StatisticsBean bean(String type, String subject) throws JMException {
    String key = "type=" + type + ",name=" + value(subject);
    StatisticsBean bean = beans.get(key);
    if (bean == null) {
      bean = new StatisticsBean();
      register(name(application, key), bean);
      beans.put(key, bean);
    }
    return bean;
  }

  private void register(ObjectName name, DynamicMBean bean) throws JMException {
    server.registerMBean(bean, name);
    registered.push(name);
  }

  private static ObjectName name(String application, String rest) throws JMException {
    return new ObjectName(DOMAIN + ":application=" + value(application) + "," + rest);
  }

  private static String value(String text) {
    boolean plain = text.chars().noneMatch(c -> ",=:\"*?\n".indexOf(c) >= 0);
    return plain ? text : ObjectName.quote(text);
  }

  /** Unregisters all, the total last: it holds the application's name. */
  synchronized void close() {
    closed = true;
    registered.forEach(this::unregister);
    registered.clear();
    beans.clear();
  }

  private void unregister(ObjectName name) {
    try {
      server.unregisterMBean(name);
    } catch (JMException | RuntimeException gone) {
      Log.debug("MBean " + name + " could not be unregistered", gone);
    }
  }
}
