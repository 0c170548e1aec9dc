package io.github.cdiasync.console.internal;

/**
 * A page that is ready to be rendered.
 *
 * @param section the entry of the menu that it belongs to
 * @param live whether it refreshes by itself
 */
record View(String template, String section, String title, boolean live, Object model) {}
