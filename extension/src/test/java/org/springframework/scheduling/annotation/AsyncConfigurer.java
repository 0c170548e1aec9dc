package org.springframework.scheduling.annotation;

/** Has the name of Spring's interface, which is matched by name alone. */
public interface AsyncConfigurer {}
