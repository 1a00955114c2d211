<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <!-- این قالب جایی برای زمان مأموریت ندارد، پس به صورت پارامتری از مدل آمده است. -->
  <!-- هر درخت رویداد با رویداد رأس و سهم خود آغاز می‌شود. هر یک برای هر پیامد توالی جداگانه دارد. -->
  <!-- شناسه‌هایی که این قالب نمی‌پذیرد تغییر می‌کنند. صورت اصلی هر یک در ویژگی riskstudy-id می‌ماند. -->
  <define-initiating-event name="tree_1" event-tree="tree_1">
    <label>tree 1</label>
    <attributes>
      <attribute name="riskstudy-id" value="tree 1" />
    </attributes>
  </define-initiating-event>
  <define-event-tree name="tree_1">
    <label>tree 1</label>
    <attributes>
      <attribute name="riskstudy-id" value="tree 1" />
    </attributes>
    <define-functional-event name="F">
      <label>پمپ</label>
      <attributes>
        <attribute name="riskstudy-id" value="پمپ" />
      </attributes>
    </define-functional-event>
    <define-sequence name="big_fire">
      <label>big fire</label>
      <attributes>
        <attribute name="riskstudy-id" value="big fire" />
      </attributes>
    </define-sequence>
    <define-sequence name="safe" />
    <initial-state>
      <collect-formula>
        <and>
          <gate name="Loss_1" />
          <basic-event name="tree_1_share" />
        </and>
      </collect-formula>
      <fork functional-event="F">
        <path state="occurs">
          <collect-formula>
            <basic-event name="N" />
          </collect-formula>
          <sequence name="big_fire" />
        </path>
        <path state="otherwise">
          <collect-formula>
            <not>
              <basic-event name="N" />
            </not>
          </collect-formula>
          <sequence name="safe" />
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-fault-tree name="RiskStudy">
    <define-gate name="Loss_1">
      <label>Loss.1</label>
      <attributes>
        <attribute name="riskstudy-id" value="Loss.1" />
      </attributes>
      <and>
        <basic-event name="A" />
        <basic-event name="N" />
      </and>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="mission-time">
      <label>زمان مأموریت، به ساعت</label>
      <float value="720.0" />
    </define-parameter>
    <define-basic-event name="A">
      <attributes>
        <attribute name="source" value="A handbook" />
      </attributes>
      <exponential>
        <float value="0.0001" />
        <parameter name="mission-time" />
      </exponential>
    </define-basic-event>
    <define-basic-event name="N">
      <label>پمپ</label>
      <attributes>
        <attribute name="riskstudy-id" value="پمپ" />
      </attributes>
      <float value="0.5" />
    </define-basic-event>
    <define-basic-event name="tree_1_share">
      <label>سهم «tree 1»</label>
      <float value="0.25" />
    </define-basic-event>
  </model-data>
</opsa-mef>
