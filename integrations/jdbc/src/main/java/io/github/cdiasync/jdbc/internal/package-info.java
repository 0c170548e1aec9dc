/** The store in a database. Start reading at {@code JdbcStore}. */
@NullMarked
package io.github.cdiasync.jdbc.internal;

import org.jspecify.annotations.NullMarked;
