package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.Hierarchy;
import io.github.cdiasync.extension.internal.report.Report;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.util.List;

/**
 * A class with marked methods. Its problems count only if it turns out to be a bean: it may yet be
 * vetoed, be a disabled alternative, or be an EJB that a descriptor declares.
 *
 * @param marked every marked method
 * @param bound those that got the interceptor
 */
record AsyncType(
    AnnotatedType<?> type,
    Hierarchy hierarchy,
    List<Declaration> marked,
    List<Declaration> bound,
    Report problems) {}
