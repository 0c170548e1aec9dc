package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.selfcalls.SelfCall.Obstacle;
import java.lang.reflect.Method;
import java.util.List;

/** Reports each call on {@code this} that will run an asynchronous method synchronously. */
public final class SelfCallChecks {
  private SelfCallChecks() {}

  public static void check(List<AsyncClass> classes, Report report) {
    SelfCallDetector detector = new SelfCallDetector();
    for (AsyncClass found : classes) {
      Class<?> type = found.javaClass();
      List<Method> methods = found.asynchronousMethods();
      if (methods.isEmpty()) {
        continue;
      }
      for (SelfCall call :
          detector.read(type, methods).synchronousCalls(!found.ejb() && WovenBeans.include(type))) {
        if (found.ejb()) {
          call.blockedBy(Obstacle.IN_AN_EJB).addTo(report, type);
        } else if (!ServletComponents.include(type)) {
          call.addTo(report, type);
        } else if (!ServletComponents.isOfTheApi(call.caller().getClassName())) {
          call.blockedBy(Obstacle.MADE_BY_THE_SERVER).addTo(report, type);
        }
      }
    }
  }
}
