package io.github.cdiasync.durable.internal.delivery;

import io.github.cdiasync.durable.internal.methods.DurableMethod;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A call's key, as a store keeps it.
 *
 * @param id 64 hexadecimal digits, so that no database's collation can take two keys for one
 * @param text the key as people would write it
 */
public record StoredKey(String id, String text) {
  /** The methods of a bean share their keys. A method with no key of its own is one key. */
  public static StoredKey of(DurableMethod method, @Nullable Object key) {
    boolean own = method.options().key().isPresent();
    String exact = own ? method.bean().getBeanClass().getName() + " " + spell(key) : method.name();
    ByteBuffer characters = ByteBuffer.allocate(exact.length() * Character.BYTES);
    characters.asCharBuffer().put(exact); // No charset keeps half a surrogate pair.
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(characters.array());
      return new StoredKey(HexFormat.of().formatHex(digest), own ? String.valueOf(key) : "");
    } catch (NoSuchAlgorithmException e) {
      throw new LinkageError("Every JDK has SHA-256", e);
    }
  }

  /** Stored calls hold the digest of this text, so it must never change. */
  private static String spell(@Nullable Object key) {
    if (key instanceof List<?> parts) {
      return parts.stream().map(StoredKey::spell).collect(Collectors.joining(",", "[", "]"));
    }
    if (key instanceof String text) {
      return text.length() + ":" + text;
    }
    return key instanceof Enum<?> constant ? "." + constant.name() : String.valueOf(key);
  }

  /** Leaves the text out, which is an argument and must not reach a log. */
  @Override
  public String toString() {
    return id;
  }
}
