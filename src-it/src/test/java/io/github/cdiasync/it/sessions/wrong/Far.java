package io.github.cdiasync.it.sessions.wrong;

import jakarta.ejb.Remote;

/** A remote view. */
@Remote
public interface Far {
  void send();
}
