<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <listener>
    <listener-class>org.apache.webbeans.servlet.WebBeansConfigurationListener</listener-class>
  </listener>
</web-app>
