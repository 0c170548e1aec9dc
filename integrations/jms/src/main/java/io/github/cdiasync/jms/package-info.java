/** Durable calls: asynchronous calls that go through a Jakarta Messaging broker. */
@NullMarked
package io.github.cdiasync.jms;

import org.jspecify.annotations.NullMarked;
