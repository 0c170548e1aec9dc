/** Sends and receives messages. The one package that touches Jakarta Messaging. */
@NullMarked
package io.github.cdiasync.jms.internal.broker;

import org.jspecify.annotations.NullMarked;
