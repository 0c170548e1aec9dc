<!-- For quick deployments: no JSP, no WebSocket, and no search of jars for servlets. -->
<Context containerSciFilter="org.apache.jasper|org.apache.tomcat.websocket">
  <JarScanner scanClassPath="false">
    <JarScanFilter defaultPluggabilityScan="false"/>
  </JarScanner>
  <!-- Where there is JNDI, the beans of Narayana need these. -->
  <Resource name="manager" factory="org.apache.naming.factory.BeanFactory"
            type="com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionManagerImple"/>
  <Resource name="registry" factory="org.apache.naming.factory.BeanFactory"
            type="com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple"/>
</Context>
