package org.merp.inspect.answer;

/** Which flow it is, and what the latest plan has it do. */
public class FlowRef {
    public String id;
    public String name;
    public String state;
}
