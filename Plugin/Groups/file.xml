<!-- The file of a reader that sits inside a file series. -->
<StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                      animateable="0" panel_visibility="never">
  <FileListDomain name="files"/>
</StringVectorProperty>
