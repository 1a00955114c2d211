<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <!-- Each event tree starts with the top event and its share. Each has its own sequence for an outcome. -->
  <!-- Scenarios, weathers, tanks, people, criteria and the site plan are left out. -->
  <label>LPG release from a pressurised tank</label>
  <attributes>
    <attribute name="description" value="A bow-tie with two event trees. The gates are rebuilt from the paper's cut-set table, and the branch probabilities from its outcome tables. The paper applies each tree to the whole top event, and prints the jet fire under the sudden release and the fireball under the gradual one; here the two are swapped, since a rupture gives no jet. From the paper: 180 t at 4 °C, the holes, and each season's wind, stability, temperature and humidity. Assumed: 1 release in 10,000 is sudden, and 1 gradual release in 10,000 has the 30 in hole; half propane by mass; a tank of 400 m³ and 4.5 m diameter, holed at the bottom, at 175 psi gauge (the paper gives 150 to 200); a burst at 20 bar; horizontal jets; high congestion; half the year for each season; the wind rose; and all the people. The paper's top event of about one release in four years makes the risk very high." />
    <attribute name="source" value="Ramezani Khoshnameh, Mirza Ebrahim Tehrani and Babayi Mesdaraghi (2019), Occup Hyg Health Promot 3(2):36-50" />
  </attributes>
  <define-initiating-event name="sudden" event-tree="sudden">
    <label>Sudden release</label>
  </define-initiating-event>
  <define-event-tree name="sudden">
    <label>Sudden release</label>
    <define-functional-event name="PROMPT">
      <label>Immediate ignition</label>
    </define-functional-event>
    <define-functional-event name="ESCALATES">
      <label>Fire escalates to the vessel</label>
    </define-functional-event>
    <define-functional-event name="LATE">
      <label>Delayed ignition</label>
    </define-functional-event>
    <define-functional-event name="CONGESTED">
      <label>Cloud is in a congested area</label>
    </define-functional-event>
    <define-sequence name="sudden-bleve">
      <label>BLEVE</label>
      <attributes>
        <attribute name="riskstudy-id" value="bleve" />
      </attributes>
    </define-sequence>
    <define-sequence name="sudden-fireball">
      <label>Fireball</label>
      <attributes>
        <attribute name="riskstudy-id" value="fireball" />
      </attributes>
    </define-sequence>
    <define-sequence name="sudden-vce">
      <label>Vapour cloud explosion</label>
      <attributes>
        <attribute name="riskstudy-id" value="vce" />
      </attributes>
    </define-sequence>
    <define-sequence name="sudden-flash_fire">
      <label>Flash fire</label>
      <attributes>
        <attribute name="riskstudy-id" value="flash_fire" />
      </attributes>
    </define-sequence>
    <define-sequence name="sudden-safe">
      <label>Safe dispersal</label>
      <attributes>
        <attribute name="riskstudy-id" value="safe" />
      </attributes>
    </define-sequence>
    <initial-state>
      <collect-formula>
        <and>
          <gate name="TE" />
          <basic-event name="sudden_share" />
        </and>
      </collect-formula>
      <fork functional-event="PROMPT">
        <path state="occurs">
          <collect-formula>
            <basic-event name="PROMPT" />
          </collect-formula>
          <fork functional-event="ESCALATES">
            <path state="occurs">
              <collect-formula>
                <basic-event name="ESCALATES" />
              </collect-formula>
              <sequence name="sudden-bleve" />
            </path>
            <path state="otherwise">
              <collect-formula>
                <not>
                  <basic-event name="ESCALATES" />
                </not>
              </collect-formula>
              <sequence name="sudden-fireball" />
            </path>
          </fork>
        </path>
        <path state="otherwise">
          <collect-formula>
            <not>
              <basic-event name="PROMPT" />
            </not>
          </collect-formula>
          <fork functional-event="LATE">
            <path state="occurs">
              <collect-formula>
                <basic-event name="LATE" />
              </collect-formula>
              <fork functional-event="CONGESTED">
                <path state="occurs">
                  <collect-formula>
                    <basic-event name="CONGESTED" />
                  </collect-formula>
                  <sequence name="sudden-vce" />
                </path>
                <path state="otherwise">
                  <collect-formula>
                    <not>
                      <basic-event name="CONGESTED" />
                    </not>
                  </collect-formula>
                  <sequence name="sudden-flash_fire" />
                </path>
              </fork>
            </path>
            <path state="otherwise">
              <collect-formula>
                <not>
                  <basic-event name="LATE" />
                </not>
              </collect-formula>
              <sequence name="sudden-safe" />
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-initiating-event name="gradual" event-tree="gradual">
    <label>Gradual release</label>
  </define-initiating-event>
  <define-event-tree name="gradual">
    <label>Gradual release</label>
    <define-functional-event name="PROMPT">
      <label>Immediate ignition</label>
    </define-functional-event>
    <define-functional-event name="LATE">
      <label>Delayed ignition</label>
    </define-functional-event>
    <define-functional-event name="CONGESTED">
      <label>Cloud is in a congested area</label>
    </define-functional-event>
    <define-sequence name="gradual-jet_fire">
      <label>Jet fire</label>
      <attributes>
        <attribute name="riskstudy-id" value="jet_fire" />
      </attributes>
    </define-sequence>
    <define-sequence name="gradual-vce">
      <label>Vapour cloud explosion</label>
      <attributes>
        <attribute name="riskstudy-id" value="vce" />
      </attributes>
    </define-sequence>
    <define-sequence name="gradual-flash_fire">
      <label>Flash fire</label>
      <attributes>
        <attribute name="riskstudy-id" value="flash_fire" />
      </attributes>
    </define-sequence>
    <define-sequence name="gradual-safe">
      <label>Safe dispersal</label>
      <attributes>
        <attribute name="riskstudy-id" value="safe" />
      </attributes>
    </define-sequence>
    <initial-state>
      <collect-formula>
        <and>
          <gate name="TE" />
          <basic-event name="gradual_share" />
        </and>
      </collect-formula>
      <fork functional-event="PROMPT">
        <path state="occurs">
          <collect-formula>
            <basic-event name="PROMPT" />
          </collect-formula>
          <sequence name="gradual-jet_fire" />
        </path>
        <path state="otherwise">
          <collect-formula>
            <not>
              <basic-event name="PROMPT" />
            </not>
          </collect-formula>
          <fork functional-event="LATE">
            <path state="occurs">
              <collect-formula>
                <basic-event name="LATE" />
              </collect-formula>
              <fork functional-event="CONGESTED">
                <path state="occurs">
                  <collect-formula>
                    <basic-event name="CONGESTED" />
                  </collect-formula>
                  <sequence name="gradual-vce" />
                </path>
                <path state="otherwise">
                  <collect-formula>
                    <not>
                      <basic-event name="CONGESTED" />
                    </not>
                  </collect-formula>
                  <sequence name="gradual-flash_fire" />
                </path>
              </fork>
            </path>
            <path state="otherwise">
              <collect-formula>
                <not>
                  <basic-event name="LATE" />
                </not>
              </collect-formula>
              <sequence name="gradual-safe" />
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-fault-tree name="RiskStudy">
    <define-gate name="TE">
      <label>LPG is released</label>
      <or>
        <gate name="IE01" />
        <gate name="IE02" />
        <gate name="IE03" />
      </or>
    </define-gate>
    <define-gate name="IE01">
      <label>Tank bursts</label>
      <and>
        <basic-event name="BE01" />
        <basic-event name="BE02" />
        <basic-event name="BE03" />
        <basic-event name="BE04" />
        <basic-event name="BE05" />
        <gate name="IE04" />
      </and>
    </define-gate>
    <define-gate name="IE04">
      <label>Pressure relief fails</label>
      <or>
        <basic-event name="BE06" />
        <basic-event name="BE07" />
        <basic-event name="BE08" />
        <basic-event name="BE09" />
        <basic-event name="BE10" />
      </or>
    </define-gate>
    <define-gate name="IE02">
      <label>Leak from the tank or its connections</label>
      <or>
        <basic-event name="BE11" />
        <basic-event name="BE12" />
        <basic-event name="BE13" />
        <gate name="IE05" />
      </or>
    </define-gate>
    <define-gate name="IE05">
      <label>Tank is holed</label>
      <and>
        <basic-event name="BE14" />
        <basic-event name="BE15" />
      </and>
    </define-gate>
    <define-gate name="IE03">
      <label>Release through the relief valve</label>
      <or>
        <basic-event name="BE16" />
        <gate name="IE06" />
        <basic-event name="BE20" />
        <basic-event name="BE21" />
      </or>
    </define-gate>
    <define-gate name="IE06">
      <label>Operator error</label>
      <or>
        <basic-event name="BE17" />
        <basic-event name="BE18" />
        <basic-event name="BE19" />
      </or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="BE01">
      <label>Sabotage</label>
      <float value="0.547" />
    </define-basic-event>
    <define-basic-event name="BE02">
      <label>Overpressure from adding the wrong material</label>
      <float value="0.01" />
    </define-basic-event>
    <define-basic-event name="BE03">
      <label>Overpressure from not venting before sampling</label>
      <float value="0.1" />
    </define-basic-event>
    <define-basic-event name="BE04">
      <label>Reagent reacts with the contents</label>
      <float value="0.1" />
    </define-basic-event>
    <define-basic-event name="BE05">
      <label>Pressure exceeds the PSV's capacity</label>
      <float value="0.1" />
    </define-basic-event>
    <define-basic-event name="BE06">
      <label>Compressor fails</label>
      <float value="0.08" />
    </define-basic-event>
    <define-basic-event name="BE07">
      <label>Knock-out drum fails</label>
      <float value="0.1" />
    </define-basic-event>
    <define-basic-event name="BE08">
      <label>Relief valve (PRV) fails</label>
      <float value="0.01" />
    </define-basic-event>
    <define-basic-event name="BE09">
      <label>Safety valve (PSV) fails</label>
      <float value="0.01" />
    </define-basic-event>
    <define-basic-event name="BE10">
      <label>Air fan fails</label>
      <float value="0.021" />
    </define-basic-event>
    <define-basic-event name="BE11">
      <label>Sampling valve leaks</label>
      <float value="0.0002" />
    </define-basic-event>
    <define-basic-event name="BE12">
      <label>Inlet valve connection leaks</label>
      <float value="0.0005" />
    </define-basic-event>
    <define-basic-event name="BE13">
      <label>Outlet valve connection leaks</label>
      <float value="0.0005" />
    </define-basic-event>
    <define-basic-event name="BE14">
      <label>Cathodic protection cells fail</label>
      <float value="0.064" />
    </define-basic-event>
    <define-basic-event name="BE15">
      <label>Cathodic cells are damp and rusted</label>
      <float value="0.064" />
    </define-basic-event>
    <define-basic-event name="BE16">
      <label>Level indicator fails</label>
      <float value="0.01" />
    </define-basic-event>
    <define-basic-event name="BE17">
      <label>Control-room display is misread</label>
      <float value="0.003" />
    </define-basic-event>
    <define-basic-event name="BE18">
      <label>Unusual operation</label>
      <float value="0.1" />
    </define-basic-event>
    <define-basic-event name="BE19">
      <label>Work order is misread</label>
      <float value="0.16" />
    </define-basic-event>
    <define-basic-event name="BE20">
      <label>Too little free capacity while loading</label>
      <float value="0.01" />
    </define-basic-event>
    <define-basic-event name="BE21">
      <label>Pressure and temperature indicators fail</label>
      <float value="0.0078" />
    </define-basic-event>
    <define-basic-event name="PROMPT">
      <label>Immediate ignition</label>
      <float value="0.2" />
    </define-basic-event>
    <define-basic-event name="ESCALATES">
      <label>Fire escalates to the vessel</label>
      <float value="0.25" />
    </define-basic-event>
    <define-basic-event name="LATE">
      <label>Delayed ignition</label>
      <float value="0.5" />
    </define-basic-event>
    <define-basic-event name="CONGESTED">
      <label>Cloud is in a congested area</label>
      <float value="0.3" />
    </define-basic-event>
    <define-basic-event name="sudden_share">
      <label>Share of “Sudden release”</label>
      <float value="0.0001" />
    </define-basic-event>
    <define-basic-event name="gradual_share">
      <label>Share of “Gradual release”</label>
      <float value="0.9999" />
    </define-basic-event>
  </model-data>
</opsa-mef>
