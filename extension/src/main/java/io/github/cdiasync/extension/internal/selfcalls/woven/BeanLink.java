package io.github.cdiasync.extension.internal.selfcalls.woven;

import java.io.Serializable;
import java.util.Set;

/**
 * What the instances of one woven bean know of their container. It is passivated with them.
 *
 * @param asynchronousKeys the name and parameter descriptor of each asynchronous method
 * @param reentry its client proxy, which is serializable
 */
public record BeanLink(Set<String> asynchronousKeys, Reentry reentry) implements Serializable {}
