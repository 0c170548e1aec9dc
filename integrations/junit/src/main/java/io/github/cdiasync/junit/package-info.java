/** Tests of asynchronous methods. Start at {@link io.github.cdiasync.junit.AsyncTest}. */
@NullMarked
package io.github.cdiasync.junit;

import org.jspecify.annotations.NullMarked;
