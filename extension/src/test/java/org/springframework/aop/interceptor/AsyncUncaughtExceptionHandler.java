package org.springframework.aop.interceptor;

/** Has the name of Spring's interface, which is matched by name alone. */
public interface AsyncUncaughtExceptionHandler {}
