/**
 * The menu entry and topology overlay in ONOS's classic GUI.
 *
 * <p>May use: inspect, inspect.answer, onos.
 */
package org.merp.onos.gui;
