/** What a call looks like as JSON. The one package that touches JSON-B and JSON-P. */
@NullMarked
package io.github.cdiasync.durable.internal.format;

import org.jspecify.annotations.NullMarked;
