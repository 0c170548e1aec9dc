package com.example.batch;

import static io.github.cdiasync.junit.AsyncTest.Mode.INLINE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.jboss.weld.junit5.auto.ExcludeBean;
import org.junit.jupiter.api.Test;

/** Tests the bean against an archive that replies when the test says, all on one thread. */
@EnableAutoWeld
@AsyncTest(mode = INLINE)
class UploaderTest {
  private final Queue<CompletableFuture<Void>> openRequests = new ArrayDeque<>();

  @Inject Uploader uploader;
  @Inject AsyncTestControl calls;

  @Produces
  @ExcludeBean
  Archive archive() {
    return new Archive() {
      @Override
      public CompletionStage<Void> put(String record) {
        var reply = new CompletableFuture<Void>();
        openRequests.add(reply);
        return reply;
      }
    };
  }

  @Test
  void eachReplyLetsOneMoreUploadStart() {
    for (int record = 0; record < 25; record++) {
      uploader.upload(record);
    }
    assertThat(openRequests).hasSize(20);
    assertThat(calls.waiting()).hasSize(5);

    openRequests.remove().complete(null);
    assertThat(openRequests).hasSize(20);
    assertThat(calls.waiting()).hasSize(4);

    while (!openRequests.isEmpty()) {
      openRequests.remove().complete(null);
    }
  }

  @Test
  void theArchivesFailureReachesTheCaller() {
    CompletableFuture<Void> upload = uploader.upload(1).toCompletableFuture();
    var full = new IOException("The archive is full");
    openRequests.remove().completeExceptionally(full);

    assertThatThrownBy(upload::join).cause().isSameAs(full);
  }
}
