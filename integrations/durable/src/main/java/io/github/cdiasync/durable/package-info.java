/** What all stores of durable calls share. It has no public API. */
package io.github.cdiasync.durable;
