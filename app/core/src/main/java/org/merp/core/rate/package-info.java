/**
 * The paper's rate control: VDG orders a link, DRC joins the links of a path, and RateAdj sets the rates.
 *
 * <p>May use: core.flow.
 */
package org.merp.core.rate;
