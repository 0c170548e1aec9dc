<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <!-- The console uses the application's way of logging in. -->
  <login-config>
    <auth-method>BASIC</auth-method>
  </login-config>
</web-app>
