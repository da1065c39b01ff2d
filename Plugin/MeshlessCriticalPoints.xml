<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <MeshlessSourceProxy name="MeshlessCriticalPoints" class="vtkMeshlessCriticalPoints"
                         label="Meshless Critical Points">
      <Documentation short_help="Minima, saddles and maxima between the samples, ranked by persistence.">
      Finds the critical points of an array in a plane, on a mesh or a point-sampled surface, or in
      a volume. The input needs no cells. CriticalType is 0 for a minimum, 1 for a saddle, 2 for a
      volume's 2-saddle, 3 for a maximum and 4 for a degenerate point. The other outputs are the
      persistence diagram, the gradient lines from saddles to extrema, and each sample's probability
      of being critical. After Patanè, Mesh-based and Meshless Design and Approximation of Scalar
      Functions.
      @gathers@
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
@samples_properties@
        <Documentation>The samples.</Documentation>
      </InputProperty>

      <OutputPort index="0" name="Critical Points"/>
      <OutputPort index="1" name="Persistence Diagram"/>
      <OutputPort index="2" name="Separatrices"/>
      <OutputPort index="3" name="Probabilities"/>

@summary_properties@
@scalars_properties@

      <IntVectorProperty name="Mode" command="SetMode" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Smooth"/>
          <Entry value="1" text="Piecewise Linear"/>
        </EnumerationDomain>
        <Documentation>Piecewise Linear gives critical vertices. Smooth moves them to where the
        fitted field is stationary.</Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="PersistenceThreshold" command="SetPersistenceThreshold"
                            number_of_elements="1" default_values="-1" animateable="1"
                            panel_widget="meshless_automatic">
        <Documentation>Pairs of points that differ by up to this share of the range, from 0 to 1,
        are removed. -1 keeps what stands out from the noise around it, in the array's value scale.
        The field data gives a typical threshold.</Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Keep" command="SetKeep" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="All"/>
          <Entry value="1" text="Extrema"/>
          <Entry value="2" text="Minima"/>
          <Entry value="3" text="Saddles"/>
          <Entry value="4" text="Maxima"/>
          <Entry value="5" text="Summits"/>
        </EnumerationDomain>
        <Documentation>The types of points that are listed. Summits are the maxima that are not on the
        border.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="KeepBoundary" command="SetKeepBoundary" number_of_elements="1"
                         default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Also lists the points on the border.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ExtendedDiagram" command="SetExtendedDiagram" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Where there is a border, maxima are ranked by their prominence. This adds those
        pairs to the diagram, below its diagonal.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ComputeProbability" command="SetComputeProbability"
                         number_of_elements="1" default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Gives each sample its probability of being critical, on the last
        output.</Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="SeparatrixLimit" command="SetSeparatrixLimit" number_of_elements="1"
                         default_values="5000" panel_visibility="advanced">
        <Documentation>Only this many saddles, the most persistent, get separatrices.</Documentation>
      </IntVectorProperty>

@domain_properties@

@field_properties@
@values_properties@

      <Hints>
        <ShowInMenu category="Meshless"/>
        <Visibility replace_input="0"/>
        <Representation port="0" view="RenderView" type="MeshlessPointsRepresentation"/>
        <RepresentationType port="0" view="RenderView" type="Spheres"/>
        <View port="1" type="XYChartView"/>
        <View port="3" type="None"/>
        <MeshlessDisplay port="0" style="CriticalPoints"/>
        <MeshlessDisplay port="1" style="Diagram"/>
        <MeshlessDisplay port="2" style="Separatrices"/>
      </Hints>
    </MeshlessSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
