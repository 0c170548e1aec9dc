package io.github.cdiasync.it.sessions.beans;

import jakarta.annotation.Priority;
import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/** Interceptors and a decorator that add their names to a call's first argument. */
public final class Traces {
  private Traces() {}

  @SuppressWarnings("unchecked")
  private static Object note(String name, InvocationContext call) throws Exception {
    if (call.getMethod().getName().equals("traced")) {
      ((List<String>) call.getParameters()[0]).add(name);
    }
    return call.proceed();
  }

  @InterceptorBinding
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Traced {}

  public static class ByDefault {
    @AroundInvoke
    public Object around(InvocationContext call) throws Exception {
      return note("default", call);
    }
  }

  public static class Listed {
    @AroundInvoke
    public Object around(InvocationContext call) throws Exception {
      return note("listed", call);
    }
  }

  /** Proceeds once more after a failure, as one for optimistic locks does. */
  public static class Again {
    @AroundInvoke
    public Object around(InvocationContext call) throws Exception {
      try {
        return call.proceed();
      } catch (IOException conflict) {
        return call.proceed();
      }
    }
  }

  @Interceptor
  @Traced
  @Priority(Interceptor.Priority.APPLICATION)
  public static class Bound {
    @AroundInvoke
    public Object around(InvocationContext call) throws Exception {
      return note("bound", call);
    }
  }

  @Decorator
  @Priority(Interceptor.Priority.APPLICATION)
  public abstract static class Stamp implements Mailbox {
    @Inject @Delegate Mailbox mailbox;

    @Override
    public Future<String> post(List<String> trace) {
      trace.add("decorator");
      return mailbox.post(trace);
    }
  }

  /** Its threads get no context from the server. */
  @ApplicationScoped
  @Named("plain")
  public static class PlainExecutor implements Executor {
    @Override
    public void execute(Runnable task) {
      new Thread(task).start();
    }
  }
}
