/** Jakarta Transactions, where the runtime has it. */
@NullMarked
package io.github.cdiasync.extension.internal.transactions;

import org.jspecify.annotations.NullMarked;
