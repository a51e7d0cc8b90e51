/**
 * The algorithms for flows with deadlines: Moore-Hodgson, PDQ's and PEQ's orders, and MERP's mixed traffic.
 *
 * <p>May use: core.rate.
 */
package org.merp.core.deadline;
