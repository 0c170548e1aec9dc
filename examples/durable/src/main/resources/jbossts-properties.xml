<properties>
  <!-- With one database there is no two-phase commit, so Narayana needs no log and no port. -->
  <entry key="CoreEnvironmentBean.nodeIdentifier">1</entry>
  <entry key="CoreEnvironmentBean.processImplementationClassName">com.arjuna.ats.internal.arjuna.utils.UuidProcessId</entry>
  <entry key="CoordinatorEnvironmentBean.transactionStatusManagerEnable">false</entry>
  <entry key="ObjectStoreEnvironmentBean.objectStoreType">com.arjuna.ats.internal.arjuna.objectstore.VolatileStore</entry>
</properties>
