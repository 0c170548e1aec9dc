/** An Arquillian container in which all of Jakarta Concurrency comes from cdi-async on Weld SE. */
@NullMarked
package io.github.cdiasync.tck;

import org.jspecify.annotations.NullMarked;
