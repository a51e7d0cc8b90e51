/**
 * Chooses a path, by the paper's MEMR or by ECMP.
 *
 * <p>May use: core.flow, core.network, core.rate.
 */
package org.merp.core.route;
