<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE opsa-mef>
<opsa-mef>
  <define-fault-tree name="cellar">
    <define-gate name="no_pumping">
      <or><basic-event name="no_power"/><atleast min="2">
        <basic-event name="pump_a"/><basic-event name="pump_b"/><event name="pump_c"/>
      </atleast></or>
    </define-gate>
    <define-gate name="flood">
      <label>Water in the cellar</label>
      <and><gate name="no_pumping"/><gate name="no_alarm"/></and>
    </define-gate>
    <define-gate name="no_alarm">
      <or><basic-event name="no_power"/><basic-event name="float_stuck"/></or>
    </define-gate>
    <define-basic-event name="no_power"><float value="1e-3"/></define-basic-event>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="pump_a"><float value="0.1"/></define-basic-event>
    <define-basic-event name="pump_b"><float value="0.1"/></define-basic-event>
    <define-basic-event name="pump_c"><float value="0.1"/></define-basic-event>
    <define-basic-event name="float_stuck"><float value="0.05"/></define-basic-event>
  </model-data>
</opsa-mef>
