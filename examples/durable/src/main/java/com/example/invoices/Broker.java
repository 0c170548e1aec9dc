package com.example.invoices;

import java.nio.file.Path;
import java.util.List;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;

/** ActiveMQ Artemis, alone on loopback, with its journal on disk. */
final class Broker {
  static final String CALLS = "CdiAsyncCalls";
  static final String DEAD_LETTERS = "CdiAsyncDeadLetters";

  private Broker() {}

  static EmbeddedActiveMQ start(Path folder, String address) throws Exception {
    Configuration configuration =
        new ConfigurationImpl()
            .addAcceptorConfiguration("loopback", address)
            .setSecurityEnabled(false)
            .setJMXManagementEnabled(false)
            .setPersistenceEnabled(true)
            .setJournalType(JournalType.NIO)
            .setJournalBufferTimeout_NIO(500_000) // Nanoseconds. The default suits a spinning disk.
            .setMaxDiskUsage(-1) // Else it blocks senders on a disk that is 90% full.
            // cdi-async counts attempts itself.
            .addAddressSetting("#", new AddressSettings().setMaxDeliveryAttempts(-1));
    configuration.setBrokerInstance(folder.toFile());
    for (String queue : List.of(CALLS, DEAD_LETTERS)) {
      configuration.addQueueConfiguration(
          QueueConfiguration.of(queue).setRoutingType(RoutingType.ANYCAST));
    }
    EmbeddedActiveMQ broker = new EmbeddedActiveMQ().setConfiguration(configuration).start();
    // Artemis only logs a port that is taken.
    if (!broker.getActiveMQServer().isActive()
        || !broker.getActiveMQServer().getRemotingService().getAcceptor("loopback").isStarted()) {
      broker.stop();
      throw new IllegalStateException("Artemis cannot listen on " + address + ". Set -Dport=N.");
    }
    return broker;
  }
}
