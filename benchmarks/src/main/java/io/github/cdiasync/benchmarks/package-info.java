/** The same work on cdi-async and on its peers. */
@NullMarked
package io.github.cdiasync.benchmarks;

import org.jspecify.annotations.NullMarked;
