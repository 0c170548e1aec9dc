/** What scanning found. It is immutable and needs no {@code BeanManager}. */
@NullMarked
package io.github.cdiasync.extension.internal.model;

import org.jspecify.annotations.NullMarked;
