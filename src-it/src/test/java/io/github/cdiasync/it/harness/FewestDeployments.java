package io.github.cdiasync.it.harness;

import java.util.Comparator;
import org.junit.jupiter.api.ClassDescriptor;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.ClassOrdererContext;
import org.junit.jupiter.api.Order;

/**
 * Runs a package's classes together, so that its WAR is deployed once. A class that stops the
 * server saves a boot by coming last, with {@code @Order(Integer.MAX_VALUE)}.
 */
public final class FewestDeployments implements ClassOrderer {
  @Override
  public void orderClasses(ClassOrdererContext context) {
    context
        .getClassDescriptors()
        .sort(
            Comparator.comparingInt(FewestDeployments::order)
                .thenComparing(type -> type.getTestClass().getPackageName())
                .thenComparing(type -> type.getTestClass().getName()));
  }

  private static int order(ClassDescriptor type) {
    return type.findAnnotation(Order.class).map(Order::value).orElse(Order.DEFAULT);
  }
}
