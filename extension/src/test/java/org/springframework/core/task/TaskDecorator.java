package org.springframework.core.task;

/** Has the name of Spring's interface, which is matched by name alone. */
public interface TaskDecorator {}
