package com.example.batch;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.CompletionStage;

/** Keeps to the archive's limit: an upload has its place until the reply comes, but no thread. */
@ApplicationScoped
public class Uploader {
  @Inject Archive archive;

  @Async(value = "uploads", maxConcurrency = 20)
  public CompletionStage<Void> upload(int record) {
    return archive.put("record " + record);
  }
}
