package io.github.cdiasync.extension.internal.model;

import jakarta.enterprise.inject.spi.AnnotatedType;
import java.util.List;
import java.util.stream.Stream;

/**
 * One annotated type of a class. There are several if an extension adds the class again.
 *
 * @param declared every method that an annotation tries to make asynchronous
 * @param bound those that are valid, and so got the interceptor
 */
public record AsyncType(
    AnnotatedType<?> type, List<Declaration> declared, List<Declaration> bound) {
  public Stream<Declaration> invalid() {
    return bound.size() == declared.size()
        ? Stream.empty()
        : declared.stream().filter(method -> !bound.contains(method));
  }
}
