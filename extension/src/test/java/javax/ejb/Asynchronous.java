package javax.ejb;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Stands in for Java EE's annotation, which the library matches by name. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Asynchronous {}
