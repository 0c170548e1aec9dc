package io.github.cdiasync.extension.internal.monitoring;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.internal.admin.Selection;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.ReflectionException;
import org.jspecify.annotations.Nullable;

/** The actions of {@link AsyncAdmin}, on strings, so that a client needs none of our classes. */
record AdminBean(Supplier<? extends AsyncAdmin> admin, Snapshot context) implements DynamicMBean {
  private static final int SHOWN = 100;
  private static final List<String> FILTER = List.of("id", "method", "key", "state");
  private static final List<String> METHOD = List.of("method");

  private static List<Operation> operations() {
    return List.of(
        new Operation(
            "find",
            FILTER,
            String[].class,
            false,
            (admin, texts) -> lines(admin.find(query(texts), SHOWN, null).calls())),
        new Operation(
            "count", FILTER, long.class, false, (admin, texts) -> admin.count(query(texts))),
        new Operation(
            "cancel", FILTER, long.class, true, (admin, texts) -> admin.cancel(narrow(texts))),
        new Operation(
            "retry", FILTER, long.class, true, (admin, texts) -> admin.retry(narrow(texts))),
        new Operation(
            "delete", FILTER, long.class, true, (admin, texts) -> admin.delete(narrow(texts))),
        new Operation(
            "paused", List.of(), String[].class, false, (admin, none) -> lines(admin.paused())),
        new Operation(
            "pause",
            METHOD,
            String[].class,
            true,
            (admin, texts) -> {
              admin.pause(texts.get(0));
              return lines(admin.paused());
            }),
        new Operation(
            "resume",
            METHOD,
            String[].class,
            true,
            (admin, texts) -> {
              admin.resume(texts.get(0));
              return lines(admin.paused());
            }),
        new Operation(
            "schedules",
            List.of(),
            String[].class,
            false,
            (admin, none) -> lines(admin.schedules())),
        new Operation(
            "runNow", METHOD, boolean.class, true, (admin, texts) -> admin.runNow(texts.get(0))));
  }

  private static String[] lines(Collection<?> items) {
    return items.stream().map(Object::toString).toArray(String[]::new);
  }

  /** An empty text matches every call. */
  private static CallQuery query(List<String> texts) {
    CallQuery query =
        texts.get(0).isBlank() ? CallQuery.all() : CallQuery.byId(texts.get(0).strip());
    query = texts.get(1).isBlank() ? query : query.withMethod(texts.get(1).strip());
    query = texts.get(2).isEmpty() ? query : query.withKey(texts.get(2));
    return texts.get(3).isBlank() ? query : query.withState(Selection.state(texts.get(3)));
  }

  private static CallQuery narrow(List<String> texts) {
    CallQuery query = query(texts);
    if (query.equals(CallQuery.all())) {
      throw new IllegalArgumentException("Give an id, a method, a key or a state.");
    }
    return query;
  }

  @Override
  public Object invoke(
      String name, @Nullable Object @Nullable [] arguments, String @Nullable [] signature)
      throws ReflectionException {
    List<String> texts =
        arguments == null
            ? List.of()
            : Arrays.stream(arguments).map(text -> Objects.toString(text, "")).toList();
    Operation operation =
        operations().stream()
            .filter(known -> known.name.equals(name) && known.parameters.size() == texts.size())
            .findFirst()
            .orElseThrow(() -> new ReflectionException(new NoSuchMethodException(name)));
    AtomicReference<Object> result = new AtomicReference<>();
    try {
      synchronized (this) { // Payara keeps a thread's connections in the context.
        context.run(() -> result.set(operation.action.apply(admin.get(), texts)));
      }
    } catch (IllegalStateException failure) { // A client does not have the classes of its causes.
      Log.warn("The JMX operation " + name + " failed", failure);
      throw new IllegalStateException(failure.getMessage());
    }
    if (operation.acts) {
      Log.info(
          "Over JMX: "
              + name
              + " "
              + (operation.parameters == METHOD
                  ? Names.quote(texts.get(0))
                  : query(texts) + ": " + result));
    }
    return requireNonNull(result.get());
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    MBeanOperationInfo[] all =
        operations().stream().map(Operation::describe).toArray(MBeanOperationInfo[]::new);
    return new MBeanInfo(
        getClass().getName(), "Finds, cancels, retries and pauses calls", null, null, all, null);
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(name);
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(attribute.getName());
  }

  @Override
  public AttributeList getAttributes(String[] names) {
    return new AttributeList();
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  private record Operation(
      String name,
      List<String> parameters,
      Class<?> result,
      boolean acts,
      BiFunction<AsyncAdmin, List<String>, Object> action) {
    MBeanOperationInfo describe() {
      String hint =
          parameters == FILTER ? "Leave it empty to match any" : "Such as com.example.Mailer.send";
      return new MBeanOperationInfo(
          name,
          "As AsyncAdmin." + name,
          parameters.stream()
              .map(each -> new MBeanParameterInfo(each, String.class.getName(), hint))
              .toArray(MBeanParameterInfo[]::new),
          result.getName(),
          acts ? MBeanOperationInfo.ACTION : MBeanOperationInfo.INFO);
    }
  }
}
